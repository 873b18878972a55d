// Training on the list of strings, and on a treebank.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { scenario } from "./setup.js";

const report = (bench) => bench.panel("Training").locator(".report").textContent();

scenario("a grammar is trained on the list, and takes its weights with its comments kept", {}, async (bench) => {
  const grammar = "# A coin\nS -> h S [0.5] # heads\n   | t [0.5]";
  await bench.fill("Grammar", grammar);
  await bench.click("button", "Train");
  assert.match(await bench.panel("Training").textContent(), /Add some under Strings/);
  await bench.fill("Add to the list", "h h h t\nh h h t\nt h\nt");
  await bench.click("button", "Train");
  await bench.role("combobox", "Expected of t").selectOption("Expect no");
  await bench.settled();
  assert.match(await report(bench), /^Converged after 3 rounds\..*−5\.55 to −4\.50\.1 string that you expect.*1 of 3 strings weighs zero and is left out: t h\.$/);
  assert.deepEqual(await bench.rows("Training"), [["S → h S", "0.500", "", "0.750"], ["S → t", "0.500", "", "0.250"]]);
  assert.match(await bench.described("Log-likelihood"), /^Round 0: −5\.545; Round 1: −4\.499;/);
  assert.deepEqual(await bench.violations(), []);

  await bench.mark("Log-likelihood", "Round 0").click();
  await bench.settled();
  assert.equal((await bench.rows("Training"))[0][3], "0.500");
  await bench.click("button", "Next round");
  await bench.click("button", "Use this");
  assert.equal(await bench.text("Grammar"), "# A coin\nS -> h S [0.75] # heads\n   | t [0.25]");
  assert.equal(await bench.panel("Training").count(), 0);
  await bench.click("button", "Undo");
  assert.equal(await bench.text("Grammar"), grammar);
});

scenario("an automaton is trained from a random start with smoothing, and a link keeps the choices", {}, async (bench) => {
  await bench.click("tab", "Automaton");
  await bench.fill("Automaton", "%initial p\n%final p\np -a-> p # again");
  await bench.fill("Add to the list", "a a a a a");
  for (const name of ["Train", "Random", "Next seed", "1", "From the start"]) await bench.click("button", name);
  const start = await bench.rows("Training");
  assert.notEqual(start[0][1], "1.000");
  await bench.click("button", "Share");
  await bench.follow(await bench.role("textbox", "Link").inputValue());
  assert.deepEqual(await bench.rows("Training"), start);
  assert.match(await report(bench), /seed 2/);
  await bench.click("button", "To the end");
  await bench.click("button", "Use this");
  assert.equal(await bench.text("Automaton"), "%initial p\n%final p [0.25]\np -a-> p [0.75] # again");
});

scenario("a treebank, opened or pasted, offers a grammar for unseen text at an unknown word", {}, async (bench) => {
  const [file, offer] = [new URL("../../docs/samples/birds.ptb", import.meta.url), "Make a grammar for unseen text"];
  const isOffered = () => bench.role("button", offer).isVisible();
  await bench.fill("String", "the heron sleeps");
  assert.ok(!(await isOffered()));
  for (const enter of [() => bench.openFile(file.pathname), () => bench.fill("Grammar", readFileSync(file, "utf8"))]) {
    await enter();
    const before = await bench.text("Grammar");
    await bench.role("button", offer).click();
    await bench.page.getByText(/Unknown words are read as their classes: heron as </).waitFor();
    await bench.settled();
    assert.match(await bench.role("status", "Answer").textContent(), /^Derived/);
    assert.ok(!(await isOffered()));
    await bench.click("button", "Undo");
    assert.deepEqual([await bench.text("Grammar"), await isOffered()], [before, true]);
  }
  await bench.fill("String", "sleeps the");
  assert.ok(!(await isOffered()));
});
