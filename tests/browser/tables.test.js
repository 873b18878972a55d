// The Tables view, from the bare address.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { scenario } from "./setup.js";

const FACTORED = "Left-factored, without left recursion";
const verdicts = (bench, row) => bench.role("group", row).locator("b").allTextContents();
const why = (bench) => bench.panel("Why").locator(".reasons").textContent();
const caption = (bench) => bench.page.locator(".stepping p").textContent();

async function press(bench, locator) {
  await locator.click();
  await bench.settled();
}

const open = (bench, row, method) => press(bench, bench.role("group", row).getByRole("button", { name: new RegExp(`^(not )?${method}`) }));

async function download(bench, title, format) {
  await bench.page.getByLabel(`Download: ${title}`).click();
  const [file] = await Promise.all([bench.page.waitForEvent("download"), bench.role("button", format).click()]);
  return readFileSync(await file.path(), "utf8");
}

scenario("the expression grammar becomes LL(1), and its parse maps back to the left-branching tree", {}, async (bench) => {
  await bench.click("tab", "Tables");
  await bench.fill("String", "n + n + n");
  assert.deepEqual(await verdicts(bench, "As written"), ["not LL(1)", "not LR(0)", "SLR(1)", "LALR(1)", "LR(1)"]);
  assert.equal((await verdicts(bench, FACTORED))[0], "LL(1)");
  assert.match(await why(bench), /^A conflict for E on \(/);
  assert.match(await caption(bench), /loops/);
  assert.deepEqual(await bench.violations(), []);
  await open(bench, FACTORED, "LL");
  assert.match(await caption(bench), /accepts/);
  assert.equal(await bench.described("Your tree"), "(E (E (E (T (F n))) + (T (F n))) + (T (F n)))");
  assert.deepEqual(await bench.violations(), []);
  await bench.click("button", "Use this");
  assert.equal((await verdicts(bench, "As written"))[0], "LL(1)");
});

scenario("a member of a set and a cell say why, and light their rules", {}, async (bench) => {
  await bench.click("tab", "Tables");
  await press(bench, bench.panel("FIRST and FOLLOW").locator("tbody tr").nth(2).locator("td").nth(2).getByRole("button", { name: ")" }));
  assert.deepEqual(await bench.panel("Why").locator("li .rule").allTextContents(), ["T → T * F", "E → E + T", "F → ( E )"]);
  await open(bench, "As written", "SLR");
  const cell = bench.panel("Parse table").getByRole("button", { name: "r6" }).first();
  await press(bench, cell);
  assert.match(await why(bench), /Reduce F → n\. The state has F → n •, and \+ can follow its head/);
  // Lighting starts when the pointer enters a cell, and the click has left it in this one.
  await bench.page.mouse.move(0, 0);
  await cell.locator("span").hover();
  assert.deepEqual(await bench.panel("Rules").locator("[data-lit]").allTextContents(), ["6 F → n"]);
  assert.deepEqual([...new Set(await bench.figure("Item automaton").locator(".item[data-lit]").allTextContents())].sort(), ["F → n •", "F → • n"]);
});

scenario("the dangling else is shown to be an ambiguity, and the user chooses at its conflict", {}, async (bench) => {
  await bench.example("Whose else?");
  const [near, far] = ["(S if c (S if c (S go) else (S go)))", "(S if c (S if c (S go)) else (S go))"];
  assert.match(await why(bench), /ambiguous: if c if c go • else go has two trees/);
  assert.equal(await bench.described("Two trees"), `${near}\n${far}`);
  assert.equal(await bench.described("The parser’s tree"), near);
  const options = bench.panel("Trace").locator(".option");
  assert.deepEqual((await options.allTextContents()).map((text) => text.split(" ").at(-1)), ["accepts", "accepts"]);
  await press(bench, options.nth(1));
  assert.equal(await bench.described("The parser’s tree"), far);
  await bench.click("button", "Step through");
  for (let step = 0; step < 6; step++) await bench.click("button", "Next step");
  assert.equal(await bench.described("The parser’s tree"), "if c if c (S go)");
  assert.equal(await bench.panel("Parse table").locator(".current.conflict").count(), 1);
  assert.deepEqual(await bench.violations(), []);
  await bench.page.reload();
  await bench.settled();
  assert.equal(await options.nth(1).getAttribute("aria-pressed"), "true");
});

scenario("the examples separate the classes, and precedence shows as resolved", {}, async (bench) => {
  for (const [name, members] of [
    ["Nested lists", "LR(0) SLR(1) LALR(1) LR(1)"],
    ["Pointers", "LALR(1) LR(1)"],
    ["Crossed lookaheads", "LR(1)"],
    ["Two empties", "LL(1) LALR(1) LR(1)"],
    ["Operators", ""],
  ]) {
    await bench.example(name);
    assert.equal((await verdicts(bench, "As written")).filter((text) => !text.startsWith("not")).join(" "), members, name);
  }
  assert.equal(await bench.panel("Parse table").locator(".resolved").count(), 4);
  assert.match(await why(bench), /overruled.*changes no sum/);
  assert.deepEqual([await bench.described("The parser’s tree"), await bench.value("Stringsum")], ["(E (E n) + (E (E n) * (E n)))", "2"]);
});

scenario("Earley's sets have their operations and weights, and three parsers their depths", {}, async (bench) => {
  await bench.click("tab", "Tables");
  await bench.fill("Grammar", "S -> S a [1/2] | a [1/4]");
  await bench.fill("String", "a a a a");
  await bench.click("button", "Earley’s item sets");
  const rows = await bench.rows("Earley’s item sets");
  assert.deepEqual(rows.slice(2, 5), [["S → a •", "0", "Scan", "0.25"], ["S → S • a", "0", "Complete", "0.125"], ["S → S a •", "0", "Scan", "0.125"]]);
  assert.deepEqual(await bench.violations(), []);
  await bench.click("button", "Top-down, shift-reduce and left-corner");
  const [topDown, shiftReduce, leftCorner] = (await bench.panel("Three parsers").locator("li > p > b").allTextContents()).map(Number);
  assert.ok(topDown === 4 && shiftReduce === 2 && leftCorner < topDown, `${topDown} ${shiftReduce} ${leftCorner}`);
  assert.deepEqual(await bench.violations(), []);
});

scenario("a large automaton is explored from a state, and downloads are whole", {}, async (bench) => {
  await bench.click("tab", "Tables");
  await bench.fill("Grammar", Array.from({ length: 30 }, (_, at) => `E${at} -> E${at} op${at} E${at + 1} | E${at + 1}\n`).join("") + "E30 -> n");
  await open(bench, "As written", "LALR");
  const shown = () => bench.figure("Item automaton").locator(".boxed .tag").allTextContents();
  const before = await shown();
  await press(bench, bench.figure("Item automaton").locator(".boxed").last().locator(".tag"));
  assert.ok(before.length < 12 && (await shown()).some((name) => !before.includes(name)));
  assert.ok((await bench.rows("Parse table")).length < 93);
  assert.equal((await download(bench, "Parse table", "CSV")).trim().split("\n").length, 1 + 93);
  assert.match(await download(bench, "Trace", "LaTeX table"), /\\begin\{(tabular|longtable)/);
  assert.match(await download(bench, "Item automaton", "DOT"), /shape=box.*->/s);
  assert.match(await download(bench, "Item automaton", "TikZ"), /tikzpicture/);
});
