// A student's tasks on a grammar, each done by clicking from the bare address.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { scenario, site } from "./setup.js";

const answer = (bench) => bench.role("status", "Answer").textContent();
const BALANCED = "S -> aSb | SS | ε";

async function start(bench, grammar, string) {
  await bench.fill("Grammar", grammar);
  await bench.fill("String", string);
}

async function download(bench, name) {
  const [file] = await Promise.all([bench.page.waitForEvent("download"), bench.click("button", name)]);
  return { name: file.suggestedFilename(), mimeType: "text/plain", buffer: readFileSync(await file.path()) };
}

scenario("every view answers plainly, and weights step back where there are none", {}, async (bench) => {
  assert.equal(await answer(bench), "Derived in 2 ways");
  assert.ok(await bench.figure("Surprisal").isVisible());
  await start(bench, BALANCED, "aabb");
  assert.deepEqual([await answer(bench), await bench.value("Stringsum")], ["Derived in infinitely many ways", "inf"]);
  assert.doesNotMatch(await bench.page.locator("#stage").innerText(), /diverges|Surprisal|Posterior/);
  await bench.page.getByText("Weights and counts").click();
  assert.ok(await bench.role("heading", "Weight by length").isVisible());
  for (const tab of ["Left corner", "Intersect"]) {
    await bench.click("tab", tab);
    assert.match(await answer(bench), /^Derived in/, tab);
  }
  await bench.click("tab", "Chart");
  await bench.fill("String", "aab");
  assert.equal(await answer(bench), "Not derived ");
});

scenario("a list of strings follows the grammar, and is kept in a link", {}, async (bench) => {
  const rows = () => bench.page.locator(".strings li").evaluateAll((all) => all.map((row) => Array.from(row.children, (cell) => cell.textContent).slice(0, 3).join(" ")));
  await start(bench, "S -> a S b [1/2] | ε [1/2]", "a a b b");
  await bench.click("button", "Add");
  await bench.role("textbox", "Add to the list").fill("ε\nabab");
  await bench.page.keyboard.press("Enter");
  await bench.settled();
  assert.deepEqual(await rows(), ["a a b b Yes 0.125", "ε Yes 0.5", "abab No 0"]);
  await bench.role("combobox", "Expected of abab").selectOption("Expect yes");
  await bench.role("combobox", "Expected of ε").selectOption("Expect yes");
  assert.equal(await bench.page.locator(".tally").textContent(), "1 of 2 as expected");
  await bench.fill("Grammar", "S -> a S b S | ε");
  await bench.click("button", "abab");
  assert.equal(await bench.role("textbox", "String").inputValue(), "abab");
  await bench.click("button", "Remove a a b b");
  await bench.click("button", "Share");
  await bench.follow(await bench.role("textbox", "Link").inputValue());
  assert.deepEqual([await rows(), await bench.page.locator(".tally").textContent()], [["ε Yes 1", "abab Yes 1"], "2 of 2 as expected"]);
  await bench.follow(site.address);
  assert.equal((await rows()).length, 2);
  assert.deepEqual(await bench.violations(), []);
});

scenario("Chomsky normal form comes in stages, with short names, and can be used and undone", {}, async (bench) => {
  const grammar = "E -> E + E | ( E ) | T\nT -> n | ε";
  await start(bench, grammar, "( n + )");
  await bench.click("button", "Transform");
  await bench.click("button", "Chomsky normal form");
  const panel = bench.panel("Chomsky normal form");
  assert.deepEqual(await panel.locator("h3").allTextContents(), ["Shorten long rules", "Remove ε-rules", "Remove unary rules", "Give words a symbol of their own", "Result"]);
  assert.deepEqual(await panel.locator("li").first().locator("del").allTextContents(), ["E + E", "( E )"]);
  assert.deepEqual(await bench.violations(), []);
  await bench.click("button", "Use this");
  assert.match(await bench.text("Grammar"), /X1/);
  assert.doesNotMatch(await bench.text("Grammar"), /[<[%]|inf/);
  assert.match(await answer(bench), /^Derived/);
  await bench.click("button", "Undo");
  assert.equal(await bench.text("Grammar"), grammar);
});

scenario("a transform keeps the weights of a grammar that has them", {}, async (bench) => {
  const before = await bench.role("status", "Stringsum").textContent();
  await bench.click("button", "Transform");
  await bench.click("button", "Remove left recursion");
  await bench.click("button", "Use this");
  assert.equal(await bench.role("status", "Stringsum").textContent(), before);
  assert.match(await bench.page.locator(".facts").first().textContent(), /no left recursion/);
});

scenario("the chart is a textbook's table, and a derivation is its sentential forms", {}, async (bench) => {
  await start(bench, "S -> A B | B C\nA -> B A | a\nB -> C C | b\nC -> A B | a", "baaba");
  const label = (span) => bench.figure("Chart").locator(`[data-cell="${span}"] .label`);
  assert.equal((await label("0 5").allTextContents()).join(" "), "{S, A, C}");
  await bench.click("radio", "Table");
  const [top, first] = [await label("0 5").boundingBox(), await label("0 1").boundingBox()];
  assert.ok(Math.abs(top.x + top.width / 2 - first.x - first.width / 2) < 2 && top.y < first.y);
  await start(bench, "S -> A B\nA -> a A | ε\nB -> b", "a b");
  const forms = () => bench.page.locator(".sentential .form").allTextContents();
  await bench.click("radio", "Leftmost");
  assert.deepEqual(await forms(), ["S", "A B", "a A B", "a B", "a b"]);
  await bench.click("radio", "Rightmost");
  assert.deepEqual(await forms(), ["S", "A B", "A b", "a A b", "a b"]);
  assert.deepEqual(await bench.violations(), []);
});

scenario("a crowded chart is shaded by posterior, labels the tree, and has the cell beside it", {}, async (bench) => {
  const decoys = Array.from({ length: 9 }, (_, at) => `D${at} -> D${at} D${at} | a\n`).join("");
  await start(bench, `S -> a S [0.1] | a [0.1]\n${decoys}`, "a ".repeat(14));
  const cell = (span) => bench.figure("Chart").locator(`[data-cell="${span}"]`);
  const shade = async (span) => Number(await cell(span).locator(".shade").getAttribute("fill-opacity"));
  assert.ok((await shade("9 14")) > 3 * (await shade("0 5")));
  assert.deepEqual([await cell("9 14").locator(".label").allTextContents(), await cell("0 5").locator(".label").count()], [["S"], 0]);
  await cell("9 14").click();
  await bench.settled();
  assert.equal((await bench.rows("Words 10 to 14"))[0][0], "S");
  const [chart, panel] = [await bench.figure("Chart").boundingBox(), await bench.panel("Words 10 to 14").boundingBox()];
  assert.ok(panel.y === chart.y && panel.x > chart.x);
  await bench.click("tab", "Left corner");
  assert.equal((await bench.figure("Before").boundingBox()).y, (await bench.figure("After").boundingBox()).y);
});

scenario("an exercise without weights asks for the language, and is marked from its file", {}, async (bench) => {
  await start(bench, "S -> a S b S | ε", "ab");
  await bench.click("button", "Share");
  await bench.page.getByText("Make an exercise").click();
  await bench.fill("Task", "Balance them.");
  const practice = await bench.role("textbox", "Link to the exercise").inputValue();
  await bench.click("checkbox", "Keep the answer out of the link");
  const [forMarks, file] = [await bench.role("textbox", "Link to the exercise").inputValue(), await download(bench, "Save as a file")];
  const verdicts = async () => {
    const all = [];
    for (const grammar of [BALANCED, "S -> a S b | ε"]) all.push(await bench.fill("Grammar", grammar).then(() => bench.role("status", "Verdict").textContent()));
    return all;
  };
  await bench.follow(practice);
  assert.deepEqual(await verdicts(), ["Solved", "Not yet"]);
  assert.match(await bench.page.locator(".marks").textContent(), /“a b a b”\. Yours lacks it\./);
  await bench.follow(forMarks);
  assert.deepEqual(await verdicts(), ["To hand in", "To hand in"]);
  assert.doesNotMatch(decodeURIComponent(bench.page.url()), /a S b S/);
  await bench.openFile(file);
  assert.deepEqual(await verdicts(), ["Solved", "Not yet"]);
  assert.equal(file.buffer.toString(), "%exercise 1\nlength: 8\nsemiring: boolean\n--- task\nBalance them.\n--- start\n--- reference\nS -> a S b S | ε\n");
});

scenario("work that a link displaces is easy to find, and all work goes to a file and back", {}, async (bench) => {
  assert.ok(!(await bench.role("button", "Your work").isVisible()));
  await bench.page.evaluate(() => (navigator.storage.persist = async () => (window.hasAsked = true)));
  await start(bench, "S -> mine [7]", "mine");
  await bench.role("button", "Your work").waitFor();
  assert.ok(await bench.page.evaluate(() => window.hasAsked));
  await bench.follow(`${site.address}#model=S-%3Etheirs`);
  assert.match(await bench.page.locator(".toast:visible").textContent(), /kept under “Your work”/);
  await bench.click("button", "Your work");
  const file = await download(bench, "Download all work");
  await site.visit({}, async (other) => {
    await other.page.getByLabel("Open a file").setInputFiles(file);
    await other.click("button", "Your work");
    assert.deepEqual(await other.violations(), []);
    await other.page.locator(".saved code").first().click();
    await other.settled();
    assert.equal(await other.value("Stringsum"), "7");
  });
});

scenario("Back returns to the view before, and the manual is a click away", {}, async (bench) => {
  await start(bench, "S -> S a | a", "a a");
  for (const tab of ["Left corner", "Intersect"]) await bench.click("tab", tab);
  for (const tab of ["Left corner", "Chart"]) {
    await bench.page.goBack();
    await bench.page.getByRole("tab", { name: tab, selected: true }).waitFor();
    assert.equal(await bench.text("Grammar"), "S -> S a | a");
  }
  const [manual] = await Promise.all([bench.page.context().waitForEvent("page"), bench.role("link", "Manual").click()]);
  await manual.getByRole("main").getByRole("link", { name: "text format" }).first().click();
  assert.match(await manual.getByRole("heading", { level: 1 }).textContent(), /text format/i);
});

scenario("while presenting, Animate is free to press, and a second press pauses", {}, async (bench) => {
  await bench.click("tab", "Left corner");
  await bench.click("button", "Present");
  const [hint, button] = [await bench.page.locator(".toast:visible").boundingBox(), await bench.role("button", "Animate").boundingBox()];
  assert.ok(hint.y + hint.height < button.y);
  const press = () => bench.page.mouse.click(button.x + button.width / 2, button.y + button.height / 2);
  await press();
  await bench.figure("From before to after").waitFor();
  await press();
  assert.ok(await bench.role("button", "Play").isVisible());
  assert.ok(Number(await bench.role("slider", "From before to after").inputValue()) < 100);
});

scenario("an embed with its editor shows its figure in a narrow column, with nothing to focus", { embed: "", edit: "yes" }, async (bench) => {
  const { y, height } = await bench.figure("Chart").locator("svg").boundingBox();
  assert.ok(y + height <= 520, `${y} + ${height}`);
  assert.equal(await bench.page.locator("[autofocus]").count(), 0);
}, { viewport: { width: 700, height: 520 } });

scenario("on a phone the chart fits, and its text can be read", {}, async (bench) => {
  const sizes = await bench.figure("Chart").locator("text").evaluateAll((all) => all.map((text) => text.getAttribute("font-size") * Math.hypot(text.getScreenCTM().a, text.getScreenCTM().b)));
  assert.ok(sizes.length > 15 && Math.min(...sizes) >= 11, `${sizes}`);
  assert.ok(await bench.figure("Chart").locator(".viewport").evaluate((own) => own.scrollWidth <= own.clientWidth));
}, { viewport: { width: 390, height: 844 } });
