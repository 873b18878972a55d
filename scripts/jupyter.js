// Runs a notebook in JupyterLab in Chromium, and types in its live view. Fails on any request that leaves JupyterLab.
//
//     node scripts/jupyter.js JUPYTER SCREENSHOT
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { chromium } from "playwright-core";
import { CHROMIUM_FLAGS } from "../tests/browser/site.js";

const [jupyter, screenshot] = process.argv.slice(2);
const [folder, token] = [mkdtempSync(join(tmpdir(), "stringsum-")), randomUUID()];
const cells = [
  'from stringsum import Model\ngrammar = Model.read("S -> S S [1/2] | a [1/2]")\ngrammar.parse("a a")[0]',
  'grammar.show("a a a", "left-corner", panels=["before", "after"], semiring="rational")',
].map((source, index) => ({ cell_type: "code", id: `cell-${index}`, source, metadata: {}, outputs: [], execution_count: null }));
const metadata = { kernelspec: { name: "python3", display_name: "Python 3" } };
writeFileSync(join(folder, "live.ipynb"), JSON.stringify({ cells, metadata, nbformat: 4, nbformat_minor: 5 }));

const settings = ["--no-browser", "--allow-root", "--ip=127.0.0.1", `--IdentityProvider.token=${token}`, "--expose-app-in-browser"];
const offline = ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"];
const env = { ...process.env, ...Object.fromEntries(["CONFIG", "DATA", "RUNTIME"].map((kind) => [`JUPYTER_${kind}_DIR`, join(folder, ".own")])) };
const server = spawn(resolve(jupyter), ["lab", ...settings, ...offline], { cwd: folder, env, stdio: ["ignore", "ignore", "pipe"] });
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM, args: CHROMIUM_FLAGS });
try {
  const address = await new Promise((found, fail) => {
    createInterface(server.stderr).on("line", (line) => /http:\/\/127\.0\.0\.1:\d+\//.exec(line)?.forEach(found));
    server.on("exit", () => fail(new Error("JupyterLab did not start")));
  });
  const [page, strays] = [await browser.newPage({ viewport: { width: 1400, height: 1100 } }), []];
  page.setDefaultTimeout(120_000);
  await page.route((url) => url.protocol.startsWith("http") && !url.href.startsWith(address), (route) => (strays.push(route.request().url()), route.abort()));
  await page.goto(`${address}doc/tree/live.ipynb?token=${token}`);
  await page.waitForFunction(() => window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === "idle");
  await page.evaluate(() => window.jupyterapp.commands.execute("notebook:run-all-cells"));

  await page.locator(".jp-RenderedSVG img").waitFor();
  const view = page.frameLocator("iframe[title=Stringsum]");
  const sumIs = (value) => view.locator(`#stringsum[data-value="${value}"]`).waitFor();
  await sumIs("1/16");
  await view.getByRole("textbox", { name: "String", exact: true }).fill("a a a a");
  await sumIs("5/128");
  await view.locator("[data-panel=after] figure svg, figure[data-panel=after] svg").first().waitFor();
  await page.screenshot({ path: screenshot });
  assert.deepEqual(strays, []);
  console.log("jupyter: the live view works in JupyterLab");
} finally {
  await browser.close();
  if (server.kill()) await once(server, "exit");
  rmSync(folder, { recursive: true });
}
