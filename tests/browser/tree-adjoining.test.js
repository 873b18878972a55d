// The Tree-adjoining view.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { scenario } from "./setup.js";

const view = "tree-adjoining";
const gallery = (name) => readFileSync(new URL(`../../gallery/${name}`, import.meta.url), "utf8");
const verdict = (bench) => bench.page.locator(".verdict").textContent();
const controlWord = (bench) => bench.role("list", "Control word").getByRole("listitem").allTextContents();

scenario("the view shows why one string is derived and another is not", { view }, async (bench) => {
  assert.deepEqual([await bench.value("Stringsum"), await bench.value("Allsum")], ["0.125", "1"]);
  assert.match(await verdict(bench), /^Derived\. .* spell out out in in stop, and the controller allows that word/);
  assert.equal(await bench.described("Derived tree"), "(X a (X a (X b (X b (X ε) c) c) d) d)");
  assert.equal(await bench.described("Controller"), "(S (T out (T out (T ε) in) in) stop)");
  await bench.mark("Controller", /^stop/).hover();
  assert.deepEqual(await bench.marks("Derived tree", "[data-lit]"), ["stop: X → ε, on spine 1"]);

  await bench.fill("String", "a a b c c d d");
  assert.equal(await bench.value("Stringsum"), "0");
  assert.equal(await verdict(bench), "Not derived. After out out in, X is left with c. The controller allows only in next, and in: X → b ^X c needs b first.");
  assert.equal(await bench.described("Derived tree"), "(X a (X a (X b (X c) c) d) d)");
  assert.deepEqual([await bench.marks("Derived tree", ".node.stuck"), await bench.marks("Controller", ".node.stuck")], [["X → c"], ["in"]]);
  assert.match(await bench.panel("Why this number").textContent(), /stuck at word 4.*What could come there: b/);

  // The controllee alone would derive this one.
  await bench.fill("String", "a b a b c d c d");
  assert.match(await verdict(bench), /After out in, X is left with a b c d\. The controller allows only stop next, and stop: X → ε would leave words over/);
  await bench.fill("String", "a a b c c d d");
  await bench.click("button", "“a a b b c c d d”");
  assert.equal(await bench.value("Stringsum"), "0.125");
});

scenario("an item is drawn with its notch and its deduction rule", { view }, async (bench) => {
  await bench.mark("Pop computations", "Words 2 to 7").click();
  await bench.settled();
  await bench.panel("Items and their gaps").getByRole("button", { name: /X\[T \.\.\] a b X c d/ }).click();
  await bench.settled();
  assert.equal(await bench.described("Deduction"), "X[T ..] a b ⟨X⟩ c d by push-1, from T → out T in");
  assert.deepEqual(await bench.marks("Deduction", ":is(.band, .notch)"), ["X[out ..] a ⟨X⟩ d", "X[T ..] ⟨X⟩", "X[in ..] b ⟨X⟩ c", "The gap"]);
  await bench.panel("Why this number").getByRole("button", { name: /X\[in/ }).click();
  await bench.settled();
  assert.match(await bench.described("Deduction"), /by pop, from in: X → b \^X c$/);
});

scenario("rewriting goes step by step, and each spine has its controller", { view, model: gallery("four-counts-pda-pda.2l"), string: "abcd" }, async (bench) => {
  await bench.click("button", "Next spine");
  assert.deepEqual([await controlWord(bench), await bench.described("Controller")], [["last"], "(r, S) -last-> (r, ε)"]);
  await bench.click("button", "Rewrite step by step");
  await bench.click("button", "Next step");
  assert.deepEqual(await controlWord(bench), ["out", "in", "stop"]);
  assert.match(await bench.panel("Rewriting").locator(".chosen .form").textContent(), /^a p X\[r, T N Z\] D\[r, S\]/);
  assert.deepEqual(await bench.marks("Derived tree", ".current"), ["out: p, X -a→ p, ^X D, on spine 1"]);

  await bench.role("radio", "Normal form").check({ force: true });
  await bench.settled();
  await bench.click("button", "Open it in the editor");
  assert.equal(await bench.value("Stringsum"), "0.25");
  assert.match(await bench.page.locator(".analysis").textContent(), /Normal formYes/);
});

scenario("a TAG grows by substitution and adjunction", { model: gallery("question.tag"), string: "who did Ada say Ben saw today" }, async (bench) => {
  assert.equal(await bench.role("tab", "Tree-adjoining").getAttribute("aria-selected"), "true");
  assert.equal(await bench.described("Derivation tree"), "(saw who (did-say Ada today) Ben)");
  await bench.click("button", "Next derivation");
  assert.equal(await bench.described("Derivation tree"), "(saw who (did-say Ada) Ben today)");
  await bench.mark("Derivation tree", "today is adjoined").hover();
  assert.deepEqual(await bench.marks("Elementary trees", "[data-lit]"), ["VP, in today", "VP*, in today", "today, in today"]);
  await bench.click("button", "Build it tree by tree");
  assert.equal(await bench.described("Derived tree"), "(Q WH↓ (S NP↓ (VP saw (NP ε))))");
  await bench.click("button", "Next step");
  await bench.click("button", "Next step");
  assert.equal(await bench.described("Derived tree"), "(Q (WH who) (S did NP↓ (VP say (S NP↓ (VP saw (NP ε))))))");
  assert.ok((await bench.figure("Derived tree").locator("animateTransform").count()) > 0);
});

scenario("every example is derived, and a model goes along to the other tabs", { view }, async (bench) => {
  for (const name of ["Counted on a stack", "Read from a stack", "Two stacks", "A stack of stacks", "Crossing verbs", "Who, and when", "Say it twice"]) {
    await bench.role("button", "Examples").click();
    await bench.page.getByRole("button", { name }).click();
    await bench.settled();
    assert.match(await verdict(bench), /^Derived/, name);
  }
  await bench.pick("rational");
  await bench.click("tab", "Intersect");
  await bench.fill("Automaton", "%regex a .*");
  assert.deepEqual([await bench.value("Stringsum"), await bench.value("Allsum")], ["1/81", "1/3"]);
  await bench.fill("Grammar", "%lig\nS[..] -> a T");
  assert.match(await bench.page.locator(".editors").textContent(), /on the left only/);
});

scenario("a pushdown-adjoining automaton is shown as a machine, with its run", { view, model: gallery("four-counts-cfg-pda.2l"), string: "abcd" }, async (bench) => {
  assert.ok((await bench.marks("Automaton", ".arc.taken")).length >= 4);
  assert.match(await bench.described("Run"), /^\(p, X \[S\]\) .* -a-> \(p, X \[[^\]]+\] D \[S\]\) .* -d-> \(\w+, ε\)$/);
  await bench.fill("Grammar", gallery("four-counts.epda"));
  assert.match(await bench.described("Run"), /^\(p, \(Go\)\) -a-> \(p, \(Go N\) \(D\)\) /);
  await bench.fill("Grammar", gallery("four-counts.2l"));
  assert.equal(await bench.panel("Run").count(), 0);
});

scenario("a derivation is shown beside its partner in another formalism", { view, string: "abcd" }, async (bench) => {
  await bench.role("radio", "TAG").check({ force: true });
  await bench.settled();
  assert.equal(await bench.described("In this model"), "(X a (X b (X ε) c) d)");
  assert.equal(await bench.described("In the equivalent model"), "(Start (T a (T (T b (T ε) c)) d))");
  await bench.mark("In this model", "X → b X c").hover();
  assert.deepEqual(await bench.marks("In the equivalent model", ".node[data-lit]"), ["T → T", "T → b T c", "b", "c"]);
  await bench.click("button", "Open it in the editor");
  assert.equal(await bench.value("Stringsum"), "0.25");
  assert.match(await bench.text("Grammar"), /^%tag/);
});

const EITHER_SIDE = "%tag\ninitial root: (S a)\nauxiliary left: (S@NA a S*) [3]\nauxiliary right: (S@NA S* a)";

scenario("each word lists the trees that it anchors, with their posteriors", { view, model: EITHER_SIDE, string: "a a" }, async (bench) => {
  const names = () => bench.figure("Trees of a word").locator("g.name").allTextContents();
  assert.deepEqual(await names(), ["75%  left", "25%  root"]);
  await bench.role("group", "Word").getByRole("button").last().click();
  await bench.settled();
  assert.deepEqual(await names(), ["75%  root", "25%  right"]);
});
