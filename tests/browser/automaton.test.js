// The Automaton view, from the bare address.
import assert from "node:assert/strict";
import { scenario } from "./setup.js";

const answer = (bench) => bench.role("status", "Answer").textContent();
const caption = (bench) => bench.page.locator(".stepping p").textContent();
const state = (bench, name) => bench.mark("Automaton", new RegExp(`^State ${name}(,|$)`));

async function centre(locator) {
  const { x, y, width, height } = await locator.boundingBox();
  return [x + width / 2, y + height / 2];
}

/** Starts an empty canvas with some states, of which the last is final. */
async function draw(bench, kind, count) {
  await bench.click("tab", "Automaton");
  await bench.click("button", "New");
  await bench.click("button", kind);
  const { x, y } = await bench.figure("Automaton").locator("svg").boundingBox();
  for (let index = 0; index < count; index++) {
    await bench.page.mouse.dblclick(x + 120 + 200 * index, y + 200);
    await bench.settled();
  }
  await bench.click("checkbox", "Final");
}

async function connect(bench, from, to, fields) {
  await bench.page.mouse.move(...(await centre(state(bench, from).locator(".handle"))));
  await bench.page.mouse.down();
  await bench.page.mouse.move(...(await centre(state(bench, to).locator(".disc"))), { steps: 4 });
  await bench.page.mouse.up();
  await bench.settled();
  for (const [name, text] of Object.entries(fields)) {
    await bench.role("textbox", name).fill(text);
    await bench.page.keyboard.press("Enter");
    await bench.settled();
  }
}

async function more(bench, name) {
  await bench.role("combobox", "More constructions").selectOption(name);
  await bench.settled();
}

async function accepted(bench, ...strings) {
  const all = [];
  for (const string of strings) all.push(await bench.fill("String", string).then(async () => (await answer(bench)).startsWith("Accepted")));
  return all;
}

scenario("a DFA drawn by mouse runs, and says how far a rejected string got", {}, async (bench) => {
  await draw(bench, "Finite automaton", 2);
  const before = await bench.figure("Automaton").locator("svg").boundingBox();
  await connect(bench, "q0", "q1", { Reads: "a" });
  await connect(bench, "q1", "q0", { Reads: "b" });
  await bench.fill("String", "aba");
  assert.equal(await answer(bench), "Accepted in 1 way");
  await bench.fill("String", "a b b a");
  assert.equal(await caption(bench), "It is stuck in q0 at word 3 of 4, b: the arcs there read only a.");
  assert.deepEqual(await bench.marks("Automaton", ".stuck"), ["State q0, initial"]);
  await bench.fill("String", "a c");
  assert.ok(await bench.page.locator(".hints .warning").isVisible());
  assert.deepEqual(await bench.figure("Automaton").locator("svg").boundingBox(), before);
  assert.deepEqual(await bench.violations(), []);
});

scenario("a run is stepped through, with the set of live states", {}, async (bench) => {
  await bench.click("tab", "Automaton");
  await bench.fill("String", "01");
  assert.deepEqual(await bench.rows("Live states"), [["Start", "wait", "No"], ["0", "wait, saw0", "No"], ["1", "wait, done", "Yes"]]);
  await bench.click("button", "Step through");
  await bench.click("button", "Next step");
  assert.deepEqual(await bench.marks("Automaton", ".live"), ["State wait, initial", "State saw0"]);
  await bench.panel("Live states").getByRole("button", { name: "1" }).click();
  await bench.settled();
  assert.deepEqual(await bench.marks("Automaton", ".live"), ["State wait, initial", "State done, final"]);
});

scenario("a pushdown automaton is drawn from an empty canvas, and runs with its stacks", {}, async (bench) => {
  await draw(bench, "Pushdown automaton", 2);
  await connect(bench, "q0", "q0", { Reads: "a", Pushes: "A" });
  await connect(bench, "q0", "q0", { Reads: "b", Pops: "A" });
  await connect(bench, "q0", "q1", { Pops: "Z" });
  assert.deepEqual(await accepted(bench, "aabb", "aab", "abb"), [true, false, false]);
  assert.match(await caption(bench), /at word 3 of 3, b: the stack does not have what its arcs pop/);
  await bench.fill("String", "aabb");
  assert.equal((await bench.rows("Live states"))[2][1].trim(), "q0 A A Z");
  assert.match(await bench.described("Run"), /^\(q0, Z\) -a-> \(q0, A Z\).*\(q1, ε\)$/);
  assert.deepEqual(await bench.violations(), []);
});

scenario("an expression becomes the minimal automaton, step by step, and an expression again", {}, async (bench) => {
  await bench.click("tab", "Automaton");
  await bench.click("radio", "From regex");
  await bench.fill("Regular expression", "(0+1)*01");
  assert.deepEqual((await bench.rows("Table")).map((row) => row[0]), ["0", "1", "0+1", "(0+1)*", "0", "(0+1)*0", "1", "(0+1)*01"]);
  await bench.click("button", "Use this");
  for (const [step, facts] of [["Remove ε-arcs", /^5 states · \d+ arcs · cyclic · nondet/], ["Determinize", /^4 states.* deterministic/], ["Minimize", /^3 states · 6 arcs/]]) {
    await bench.click("radio", step);
    await bench.click("button", "Step through");
    assert.deepEqual(await bench.violations(), [], step);
    await bench.click("button", "Use this");
    assert.match(await bench.page.locator(".facts:visible").textContent(), facts);
    assert.deepEqual(await accepted(bench, "1101", "110"), [true, false]);
  }
  await bench.click("radio", "To regex");
  await bench.click("button", "Step through");
  assert.equal((await bench.marks("After", ".state")).length, 5);
  const expression = await bench.page.locator(".expression").textContent();
  await bench.click("radio", "From regex");
  await bench.fill("Regular expression", expression);
  await bench.click("button", "Use this");
  assert.deepEqual(await accepted(bench, "1101", "01", "110", ""), [true, true, false, false]);
});

scenario("states are linked across a construction, and a dead state comes on request", {}, async (bench) => {
  await bench.example("Odd ones");
  await bench.click("radio", "Minimize");
  await bench.mark("After", "State {q,s}").hover();
  assert.deepEqual(await bench.marks("Before", "[data-lit]"), ["State q, final", "State s, final"]);
  await bench.example("Three blocks");
  await bench.click("radio", "Determinize");
  assert.equal((await bench.rows("Table")).length, 3);
  await bench.click("checkbox", "With a dead state");
  assert.deepEqual((await bench.rows("Table")).at(-1), ["∅", "{ }", "∅", "∅", "∅", "–"]);
});

scenario("each closure construction gives its language", {}, async (bench) => {
  await bench.click("tab", "Automaton");
  const strings = ["ab", "ba", "abab", "abc", "c"];
  for (const [name, field, text, expected] of [
    ["Reverse", null, "", ["ba"]],
    ["Star", null, "", ["ab", "abab"]],
    ["Complement", "More words", "c", ["ba", "abab", "abc", "c"]],
    ["Union", "The second one", "c", ["ab", "c"]],
    ["Concatenate", "The second one", "c + ab", ["abab", "abc"]],
    ["Product", "The second one", "%initial s\n%final s\ns -a, b-> s", ["ab"]],
  ]) {
    await bench.fill("Automaton", "%initial p\n%final r\np -a-> q\nq -b-> r");
    await more(bench, name);
    if (field) await bench.fill(field, text);
    await bench.click("button", "Use this");
    const found = await accepted(bench, ...strings);
    assert.deepEqual(strings.filter((_, at) => found[at]), expected, name);
  }
});

scenario("weights are determinized and pushed, or refused with the reason", {}, async (bench) => {
  await bench.example("Fares");
  await bench.click("radio", "Determinize");
  assert.equal((await bench.rows("Table"))[1][1], "{north, south / 1}");
  await more(bench, "Push weights");
  assert.deepEqual((await bench.rows("Table"))[0].slice(0, 2), ["→ home / 3", "3"]);
  await bench.click("button", "Use this");
  assert.equal(await bench.value("Stringsum"), "6");
  await bench.fill("Automaton", "%semiring tropical\n%initial 0\n%final 3\n0 -a-> 1\n0 -a-> 2\n1 -b-> 1 [1]\n2 -b-> 2 [2]\n1 -c-> 3\n2 -d-> 3");
  await bench.click("radio", "Determinize");
  assert.match(await bench.panel("Table").textContent(), /does not seem to end/);
});

scenario("an automaton's file opens alone, and an exercise on it is checked at any length", {}, async (bench) => {
  await bench.openFile({ name: "even.fsa", mimeType: "text/plain", buffer: Buffer.from("%initial e\n%final e\ne -a-> o\no -a-> e\n") });
  assert.deepEqual(await accepted(bench, "aa", "a"), [true, false]);
  await bench.click("button", "Share");
  await bench.page.getByText("Make an exercise").click();
  await bench.click("checkbox", "Deterministic");
  await bench.follow(await bench.role("textbox", "Link to the exercise").inputValue());
  await bench.fill("Automaton", "%regex (a a)* | a a a a a a a a a a a");
  assert.match(await bench.page.locator(".marks").textContent(), /“a( a){10}”\. Yours has it/);
  await bench.fill("Automaton", "%initial 0\n%final 0 2\n0 -a-> 1\n1 -a-> 2\n2 -a-> 1");
  assert.equal(await bench.role("status", "Verdict").textContent(), "Solved");
});

scenario("Intersect fits on the screen, and compares its ε-arcs with removing them", {}, async (bench) => {
  await bench.click("tab", "Intersect");
  const { y, height } = await bench.figure("Intersection tree").locator("svg").boundingBox();
  assert.ok(y + height <= 900, `${y} + ${height}`);
  await bench.fill("Grammar", "S -> a");
  await bench.fill("Automaton", "%initial 0\n%final 2\n0 -ε-> 1 [1/2]\n1 -a-> 2\n0 -a-> 2 [1/4]");
  const rows = await bench.rows("Removing the ε-arcs first");
  assert.deepEqual([rows[0], rows[3], rows[4]], [["States", "3", "2"], ["Its derivations", "2", "1"], ["Allsum", "0.75", "0.75"]]);
  assert.deepEqual(await bench.page.locator(".merged .path").allTextContents(), ["0 -a-> 2", "0 -ε-> 1 -a-> 2"]);
  await bench.pick("boolean");
  assert.doesNotMatch(await bench.page.locator(".constructions").textContent(), /true/);
});

scenario("on a phone the whole canvas is in view, and stays where it is", {}, async (bench) => {
  await bench.click("tab", "Automaton");
  await bench.click("button", "New");
  await bench.click("button", "Finite automaton");
  const viewport = bench.figure("Automaton").locator(".viewport");
  const top = () => viewport.evaluate((own) => own.getBoundingClientRect().top + scrollY);
  const before = await top();
  for (let count = 0; count < 4; count++) await bench.click("button", "Add state");
  assert.ok(await viewport.evaluate((own) => own.scrollWidth <= own.clientWidth));
  assert.equal(await top(), before);
}, { viewport: { width: 390, height: 844 } });
