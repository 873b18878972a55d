// Long work, and workers that fail.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { scenario, site } from "./setup.js";

// Each of the five million splits of this string multiplies two fractions of many digits.
const SLOW = { model: "S -> S S [123456789/987654321] | a [1/3]", string: "a a", semiring: "rational" };
const LONG = "a".repeat(300);

scenario("long work shows its progress, and can be stopped", SLOW, async (bench) => {
  const before = await bench.value("Stringsum");
  await bench.role("textbox", "String").fill(LONG);
  await bench.page.getByText(/million steps/).waitFor();
  await bench.click("button", "Stop");
  assert.equal(await bench.value("Stringsum"), before);
  assert.ok(await bench.figure("Chart").getByText("Out of date").isVisible());
  assert.ok(await bench.role("button", "Resume").isVisible());
  await bench.fill("String", "a");
  assert.equal(await bench.value("Stringsum"), "1/3");
});

scenario("newer input cancels older work", SLOW, async (bench) => {
  await bench.role("textbox", "String").fill(LONG);
  await bench.page.getByText(/million steps/).waitFor();
  const ended = Promise.any(bench.page.workers().map((worker) => worker.waitForEvent("close")));
  await bench.fill("String", "a");
  await ended;
  assert.equal(await bench.value("Stringsum"), "1/3");
});

test("a worker that dies is replaced, and the text stays", async () => {
  const bench = await site.open(SLOW);
  for (const worker of bench.page.workers()) {
    await worker.evaluate(() => {
      self.onmessage = () => {
        throw new Error("out of memory");
      };
    });
  }
  await bench.fill("Grammar", "S -> a a [5]");
  assert.deepEqual([await bench.value("Stringsum"), await bench.value("Allsum")], ["5", "5"]);
});

test("a worker that cannot load is reported, and can be tried again", async () => {
  site.missing.add("start-worker.js");
  const bench = await site.open({ model: "S -> a [5]", string: "a" });
  site.missing.clear();
  await bench.click("button", "Try again");
  assert.equal(await bench.value("Stringsum"), "5");
});

const ENGINE = "engine_bg.wasm";

test("a first visit fetches at most 1.3 MB, and the engine only when another view needs it", async () => {
  site.served.clear();
  await site.visit({}, async (bench) => {
    const sizes = Array.from(site.served, (name) => gzipSync(readFileSync(new URL(name, site.folder)), { level: 9 }).length);
    const bytes = sizes.reduce((sum, size) => sum + size);
    assert.ok(bytes > 500_000 && bytes <= 1_300_000, `${bytes} bytes in ${[...site.served]}`);
    const before = [await bench.value("Stringsum"), await bench.described("Derivation")];
    await bench.click("tab", "Left corner");
    assert.ok(site.served.has(ENGINE));
    await bench.click("tab", "Chart");
    assert.deepEqual([await bench.value("Stringsum"), await bench.described("Derivation")], before);
  });
});

test("an engine that cannot load is reported, and can be tried again", async () => {
  site.missing.add(ENGINE);
  const bench = await site.open({ model: "S -> S S | a", string: "a ".repeat(100), semiring: "boolean" });
  site.missing.clear();
  await bench.click("button", "Try again");
  assert.equal(await bench.value("Stringsum"), "true");
});
