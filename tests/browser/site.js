// Serves dist/ from a sub-path, and drives it in Chromium by roles and names, as a user would.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { basename, extname } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";

const DIST = new URL("../../dist/", import.meta.url);
const PREFIX = "/some/course/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".wasm": "application/wasm", ".svg": "image/svg+xml" };

/** The Content Security Policy that every test runs under. Wasm needs the `script-src` part. */
const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";

/** Flags that stop Chromium from making network requests of its own. */
export const CHROMIUM_FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
];

export class Site {
  /** File names that the server answers with 404. */
  missing = new Set();
  /** The names of the files that it has sent. */
  served = new Set();
  folder = DIST;
  isDown = false;

  static async start() {
    const site = new Site();
    site.server = createServer(async (request, response) => {
      if (site.isDown) return request.socket.destroy();
      const { pathname } = new URL(request.url, "http://localhost");
      const name = pathname.slice(PREFIX.length) || "index.html";
      const isServed = pathname.startsWith(PREFIX) && !site.missing.has(name);
      const body = isServed && (await readFile(new URL(name, site.folder)).catch(() => false));
      if (body) site.served.add(name);
      const type = TYPES[extname(name)] ?? "application/octet-stream";
      response.writeHead(body ? 200 : 404, { "content-type": type, "content-security-policy": POLICY });
      response.end(body || "");
    });
    await new Promise((resolve) => site.server.listen(0, "127.0.0.1", resolve));
    site.address = `http://127.0.0.1:${site.server.address().port}${PREFIX}`;
    site.browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: CHROMIUM_FLAGS });
    return site;
  }

  async stop() {
    await this.browser.close();
    this.server.close();
  }

  /** Opens the page with these link fields, or with a fragment as it is. */
  async open(fields = {}, options = {}) {
    const context = await this.browser.newContext({ viewport: { width: 1440, height: 900 }, serviceWorkers: "block", permissions: ["clipboard-read", "clipboard-write"], ...options });
    return this.openTab(context, fields);
  }

  async openTab(context, fields = {}) {
    const bench = new Bench(await context.newPage());
    bench.watch();
    bench.page.on("request", (request) => request.url().replace(/^blob:.*/, this.address).startsWith(this.address) || bench.faults.push(request.url()));
    const encode = ([name, value]) => `${name}=${encodeURIComponent(value)}`;
    await bench.page.goto(`${this.address}#${typeof fields === "string" ? fields : Object.entries(fields).map(encode).join("&")}`);
    await bench.settled();
    return bench;
  }

  /** Runs `use` on a fresh page, and fails if the page throws an error or requests anything outside the site. */
  async visit(fields, use, options) {
    const bench = await this.open(fields, options);
    try {
      await use(bench);
      assert.deepEqual(bench.faults, []);
    } finally {
      await bench.page.context().close();
    }
  }
}

/** Drives one open page or frame, and collects its errors in `faults`. */
class Bench {
  faults = [];

  /** `page` is a Playwright page or frame. */
  constructor(page) {
    this.page = page;
  }

  watch() {
    const { page } = this;
    page.setDefaultTimeout(45_000);
    page.on("pageerror", (error) => this.faults.push(error.message));
    page.on("console", (message) => /Content.Security.Policy/i.test(message.text()) && this.faults.push(message.text()));
  }

  /** Waits until every worker has answered the newest request. */
  async settled() {
    await this.page.evaluate(() => new Promise((resolve) => requestAnimationFrame(resolve)));
    await this.page.locator(".working[hidden]").waitFor({ state: "attached" });
  }

  async follow(link) {
    await this.page.goto("about:blank");
    await this.page.goto(link);
    await this.settled();
  }

  /** Returns a `Bench` for the iframe of a lesson's figure or exercise, once it has loaded. */
  async frame(name) {
    const element = await this.page.locator(`iframe[data-name="${name}"]`).elementHandle();
    await element.scrollIntoViewIfNeeded();
    const frame = new Bench(await element.contentFrame());
    await frame.page.locator(".embed-foot").waitFor();
    await element.scrollIntoViewIfNeeded();
    await frame.settled();
    return frame;
  }

  /** The accessibility violations that axe-core finds. Frames are left to their own check. */
  async violations() {
    await this.page.evaluate(axe.source);
    const { violations } = await this.page.evaluate(() => window.axe.run({ iframes: false, resultTypes: ["violations"] }));
    return violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`);
  }

  role(role, name) {
    return this.page.getByRole(role, { name, exact: true });
  }

  async click(role, name) {
    await this.role(role, name).click();
    await this.settled();
  }

  async fill(name, text) {
    await this.role("textbox", name).fill(text);
    await this.settled();
  }

  async text(name) {
    return (await this.role("textbox", name).locator(".cm-line").allTextContents()).join("\n");
  }

  async pick(semiring) {
    await this.role("combobox", "Semiring").selectOption(semiring);
    await this.settled();
  }

  async example(name) {
    await this.role("button", "Examples").click();
    await this.page.locator("#examples .gallery button").filter({ has: this.page.getByText(name, { exact: true }) }).click();
    await this.settled();
  }

  async openFile(file) {
    await this.page.getByLabel("Open a file").setInputFiles(file);
    await this.page.getByText([file].flat()[0].name ?? basename(file)).waitFor();
    await this.settled();
  }

  value(name) {
    return this.role("status", name).getAttribute("data-value");
  }

  panel(title) {
    return this.page.locator(".panel").filter({ has: this.role("heading", title) });
  }

  /** The cells of each row of a panel's table. */
  rows(title) {
    const cells = (rows) => rows.map((row) => Array.from(row.cells, (cell) => cell.textContent));
    return this.panel(title).locator("tbody tr").evaluateAll(cells);
  }

  figure(title) {
    return this.page.getByRole("figure").filter({ has: this.role("heading", title) });
  }

  /** A figure's text description, which for a tree is its bracketed form. */
  described(title) {
    return this.figure(title).locator("desc").textContent();
  }

  /** The titles of a figure's marks that match `selector`. */
  marks(title, selector) {
    return this.figure(title).locator(`g${selector} > title`).allTextContents();
  }

  mark(title, name) {
    return this.figure(title).locator("g[tabindex]").filter({ has: this.page.locator("title", { hasText: name }) }).first();
  }
}
