// The page as the Python package packs it into a notebook's cell.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { site } from "./setup.js";

const packed = readFileSync(new URL("../../bindings/python/stringsum/view/page.html", import.meta.url), "utf8");

test("the packed page runs both kinds of worker in a frame, and asks the network for nothing", async () => {
  const page = await site.browser.newPage();
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("request", (request) => request.url().startsWith("http") && faults.push(request.url()));
  await page.route("http://127.0.0.1/notebook", (route) => route.fulfill({ contentType: "text/html", body: "<body data-jp-theme-light=false>" }));
  await page.goto("http://127.0.0.1/notebook");
  const views = ["chart", "left-corner"];
  for (const view of views) {
    const srcdoc = packed.replace("{fragment}", `#view=${view}&model=S-%3ES%20S%7Ca&string=a%20a%20a&edit=yes&embed`);
    await page.evaluate((fields) => document.body.append(Object.assign(document.createElement("iframe"), fields)), { id: view, srcdoc, width: 1100 });
    const frame = page.frameLocator(`#${view}`);
    await frame.getByRole("textbox", { name: "String", exact: true }).fill("a a a a");
    await frame.locator("#stringsum[data-value='5']").waitFor({ state: "attached" });
    await frame.locator("html[data-theme=dark] figure svg").first().waitFor();
  }
  assert.deepEqual(faults, ["http://127.0.0.1/notebook"]);
  await page.close();
});
