// Next words, surprisal, repairs and pushdown automata in the Chart view.
import assert from "node:assert/strict";
import { scenario } from "./setup.js";

scenario("the next word and each word's surprisal are plotted", { model: "S -> a S [1/2] | b [3/8] | ε [1/8]", string: "a a" }, async (bench) => {
  assert.equal(await bench.described("Next word"), "a: 0.5, b: 0.375, (end): 0.125");
  assert.equal(await bench.described("Surprisal"), "a: 1.00, a: 1.00, (end): 3.00");
  await bench.fill("String", "b a");
  assert.match(await bench.panel("Next word").textContent(), /No string starts with these words/);
  assert.equal(await bench.described("Surprisal"), "b: 1.42, a: inf, (end)");
});

scenario("the garden path’s surprisal peaks at its second verb", {}, async (bench) => {
  await bench.example("A garden path");
  const words = (await bench.described("Surprisal")).split(", ").map((each) => each.split(": "));
  const [peak, next] = words.toSorted((a, b) => b[1] - a[1]);
  assert.equal(peak[0], "flew");
  assert.ok(Number.isFinite(Number(peak[1])) && peak[1] > 3 * next[1], words.join(" "));
});

scenario("without weights, the next words are only named", { model: "S -> a S b | c", string: "a" }, async (bench) => {
  assert.match(await bench.panel("Next word").textContent(), /What can come next: a, c\./);
});

scenario("a rejected string gets a “did you mean”", { string: "we saw owl with a telescope" }, async (bench) => {
  assert.match(await bench.page.locator(".hints").textContent(), /^Did you mean /);
  await bench.click("button", "“we saw the owl with a telescope”");
  assert.equal(await bench.role("textbox", "String").inputValue(), "we saw the owl with a telescope");
  assert.equal(await bench.page.locator(".hints").textContent(), "");
});

const MACHINE = "%pda\n%initial p, S\n%final q\np, S -a-> p, S B [1/2]\np, S -ε-> q, ε\nq, B -b-> q, ε";

scenario("a pushdown automaton shows its diagram and its run", { model: MACHINE, string: "a b" }, async (bench) => {
  assert.deepEqual([await bench.value("Stringsum"), await bench.value("Allsum")], ["0.5", "2"]);
  assert.deepEqual(await bench.marks("Run", ".stack"), ["p, S", "p, S B", "q, B", "q, ε"]);
  await bench.mark("Run", "b, B → ε").hover();
  assert.deepEqual(await bench.marks("Pushdown automaton", "[data-lit]"), ["From q to q, reading b, B → ε"]);
  await bench.page.locator(".token-lit").first().waitFor();
  assert.equal((await bench.page.locator(".token-lit").allTextContents()).join(""), "q, B -b-> q, ε");
});
