// Real grammars, opened as files. They are not part of this repository: see docs/development.md.
import assert from "node:assert/strict";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { site } from "./setup.js";

const data = join(process.env.STRINGSUM_SHARED ?? "../shared", "data");
const skip = !existsSync(data) && `${data} is not there`;
const lines = (name) => readFileSync(join(data, name), "latin1").split("\n");

/** Types the sentence's last words key by key, and checks that no key was lost to the work. */
async function type(bench, sentence) {
  const box = bench.role("textbox", "String");
  await box.fill(sentence.slice(0, -20));
  await box.pressSequentially(sentence.slice(-20), { delay: 40 });
  assert.equal(await box.inputValue(), sentence);
  await bench.settled();
}

async function assertFigures(bench, sentence) {
  const words = sentence.split(" ");
  assert.equal(await bench.figure("Chart").locator(".cell").count(), (words.length * (words.length + 1)) / 2);
  const best = await bench.described("Derivation");
  const total = await bench.role("status", "Stringsum").textContent();
  assert.equal(await bench.panel("Why this number").locator(".claim b").textContent(), total);
  await bench.click("tab", "Left corner");
  assert.equal(await bench.described("Before"), best);
  assert.match(await bench.described("After"), /\(~/);
  for (const title of ["Before", "After"]) assert.deepEqual(await bench.marks(title, "[data-is^=w]").then((all) => all.map((word) => word.replace(", a corner", ""))), words);
  const [before, after] = await bench.page.locator(".level-roots .remark").allTextContents();
  assert.equal(before, after);
  assert.match(await bench.page.locator(".equality").textContent(), /: equal/);
}

test("ATIS: the first test sentence has 2085 parses", { skip }, () =>
  site.visit({}, async (bench) => {
    const sentence = lines("atis_sentences.txt").find((line) => /^\d/.test(line)).replace(/^\d+ : /, "").trim();
    await bench.openFile(join(data, "atis.cfg"));
    await bench.pick("counting");
    await type(bench, sentence);
    assert.equal(await bench.value("Stringsum"), "2085");
    await assertFigures(bench, sentence);
  }));

test("GUM: a sentence of 40 words has its reference weight", { skip }, () =>
  site.visit({}, async (bench) => {
    const rows = readFileSync(join(data, "gum_sentences.tsv"), "utf8").split("\n").map((line) => line.split("\t"));
    const [logSum, , sentence] = rows.find((row) => row[2]?.split(" ").length === 40);
    await bench.openFile(join(data, "gum.pcfg"));
    await type(bench, sentence);
    assert.ok(Math.abs(Math.log(Number(await bench.value("Stringsum"))) - Number(logSum)) < 1e-8);
    assert.ok(Math.abs(Number(await bench.value("Allsum")) - 1) < 1e-6);
    await assertFigures(bench, sentence);
  }));

test("ATIS without its lexicon: the sizes are those of Table 1 in Opedal and others (2023)", { skip }, () =>
  site.visit({ view: "left-corner" }, async (bench) => {
    await bench.openFile(join(data, "atis-moore.cfg"));
    assert.deepEqual((await bench.rows("Sizes")).slice(0, 3), [
      ["Original", "21,272 / 4,592", "", ""],
      ["GLCT recipe", "203,664 / 43,724", "26,289 / 5,758", "46,088 / 15,653"],
      ["SLCT", "514,338 / 147,221", "26,655 / 5,941", "46,088 / 15,653"],
    ]);
  }));

test("ATIS with a lattice that has an ε-arc beside each word", { skip }, () => {
  const cases = readFileSync(join(data, "../cases/real-grammars.jsonl"), "utf8").trim().split("\n").map(JSON.parse);
  const { automaton, allsum, semiring } = cases.find(({ name }) => name === "atis-lattice-0");
  return site.visit({ view: "intersect", model: "", automaton, semiring }, async (bench) => {
    await bench.openFile(join(data, "atis.cfg"));
    assert.ok(Math.abs((await bench.value("Allsum")) / allsum - 1) < 1e-9);
    assert.match(await bench.described("Its derivation"), /^\(SIGMA /);
    assert.ok(await bench.figure("Intersection tree").isVisible());
  });
});

test("GUM: the words that can follow “This is a”", { skip }, () =>
  site.visit({}, async (bench) => {
    await bench.openFile(join(data, "gum.pcfg"));
    await type(bench, "This is a");
    assert.ok((await bench.figure("Next word").locator(".bar").count()) >= 8);
    // The reference prefix weight, which the three surprisals add up to.
    const bits = (await bench.described("Surprisal")).match(/\d+\.\d+/g).slice(0, 3).reduce((sum, each) => sum + Number(each), 0);
    assert.ok(Math.abs(bits + Math.log2(1.3920112909035742e-7)) < 0.02);
  }));

test("GUM with an OpenFst lattice: the best parse is of the cheap words", { skip }, () =>
  site.visit({ view: "intersect", model: "", automaton: "" }, async (bench) => {
    const arcs = [["This", "That"], ["is", "was"], ["good", "bad"], [".", "!"]].flatMap((words, from) => words.map((word, dear) => `${from} ${from + 1} ${word} ${word} ${dear ? 30 : 0.1}\n`));
    await bench.openFile(join(data, "gum.pcfg"));
    await bench.openFile({ name: "lattice.att", mimeType: "text/plain", buffer: Buffer.from(`${arcs.join("")}4\n`) });
    const words = (await bench.described("Its derivation")).match(/[^ ()]+(?=\))/g);
    assert.deepEqual(words, ["This", "is", "good", "."]);
  }));

test("XTAG: counts and trees, an unknown word, and no number of the model before it", { skip }, () =>
  site.visit({ view: "tree-adjoining" }, async (bench) => {
    assert.equal(await bench.value("Allsum"), "1");
    await bench.page.getByLabel("Open a file").setInputFiles(join(data, "xtag.tag"));
    await bench.page.locator(".verdict").getByText(/The model (has|lacks) /).waitFor();
    assert.notEqual(await bench.value("Allsum"), "1");
    await bench.fill("String", "John will continue to place a disproportionate burden on the Fulton taxpayers");
    assert.equal(await bench.value("Stringsum"), "55376696");
    assert.match(await bench.figure("Elementary trees").locator(".remark").textContent(), /^1\d in this derivation, of 5,369 trees/);
    assert.match(await bench.figure("Trees of a word").locator(".remark").textContent(), /“John” anchors 3 trees/);
    await bench.fill("String", "John loved");
    await bench.fill("String", "I could n't understand him");
    assert.match(await bench.page.locator(".verdict").textContent(), /^Not derived\. (After|At the start)/);
  }));
