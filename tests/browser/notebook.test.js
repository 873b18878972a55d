// The page as the Python package packs it into a notebook's cell.
import assert from "node:assert/strict";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { site } from "./setup.js";

const packed = readFileSync(new URL("../../bindings/python/stringsum/view/page.html", import.meta.url), "utf8");

test("the packed page runs both kinds of worker in a saved notebook, and asks the network for nothing", async (context) => {
  const folder = mkdtempSync(join(tmpdir(), "stringsum-"));
  context.after(() => rmSync(folder, { recursive: true }));
  const notebook = join(folder, "notebook.html");
  writeFileSync(notebook, "<body data-jp-theme-light=false>");
  const page = await site.browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith("http") && faults.push(request.url()));
  await page.goto(pathToFileURL(notebook).href);
  for (const view of ["chart", "left-corner"]) {
    const srcdoc = packed.replace("{fragment}", `#view=${view}&model=S-%3ES%20S%7Ca&string=a%20a%20a&edit=yes&embed`);
    await page.evaluate((fields) => document.body.append(Object.assign(document.createElement("iframe"), fields)), { id: view, srcdoc, width: 1100 });
    const frame = page.frameLocator(`#${view}`);
    await frame.getByRole("textbox", { name: "String", exact: true }).fill("a a a a");
    await frame.locator("#stringsum[data-value='5']").waitFor({ state: "attached" });
    await frame.locator("html[data-theme=dark] figure svg").first().waitFor();
  }
  assert.deepEqual(faults, []);
  await page.close();
});
