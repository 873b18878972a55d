// The lessons, and exercises in and out of them.
import assert from "node:assert/strict";
import { readLessons } from "../../scripts/lessons.js";
import { scenario } from "./setup.js";

const lessons = readLessons();
const verdict = (bench) => bench.role("status", "Verdict").textContent();

for (const { slug, figures, exercises } of lessons) {
  scenario(`lesson ${slug}: its figures show, and its exercises tell right from wrong`, { view: "lessons", lesson: slug }, async (bench) => {
    assert.deepEqual(await bench.violations(), []);
    for (const { name, fields } of figures) {
      const frame = await bench.frame(name);
      const panels = new Map(fields).get("embed").split(",").length;
      assert.ok((await frame.page.locator(".panel:visible").count()) >= panels, name);
      assert.equal(await frame.page.locator(".trouble, .error, .outdated, .notice:visible").count(), 0, name);
      assert.deepEqual(await frame.violations(), [], name);
    }
    for (const { name, fields, reference, wrong } of exercises) {
      const [frame, editor] = [await bench.frame(name), new Map(fields).has("model") ? "Grammar" : "Automaton"];
      assert.equal(await verdict(frame), "Not yet", name);
      await frame.fill(editor, wrong);
      assert.equal(await verdict(frame), "Not yet", name);
      assert.match(await frame.page.locator(".marks").textContent(), /counterexample/, name);
      assert.deepEqual(await frame.violations(), [], name);
      await frame.fill(editor, reference);
      assert.equal(await verdict(frame), "Solved", name);
    }
  });
}

scenario("lessons leave the work alone, and remember answers", { model: "S -> a [7]", string: "a" }, async (bench) => {
  await bench.click("tab", "Lessons");
  await bench.page.getByRole("link", { name: lessons[0].title }).click();
  const [{ name, reference }] = lessons[0].exercises;
  await (await bench.frame(name)).fill("Grammar", reference);
  await bench.page.reload();
  const frame = await bench.frame(name);
  assert.equal(await verdict(frame), "Solved");
  await frame.click("button", "Start again");
  assert.equal(await verdict(frame), "Not yet");
  await bench.page.goBack();
  await bench.page.locator(".syllabus li").first().waitFor();
  assert.deepEqual(await bench.page.locator(".solved").allTextContents(), [`1 of ${lessons[0].exercises.length} solved`]);
  assert.deepEqual(await bench.violations(), []);
  await bench.click("tab", "Chart");
  assert.equal(await bench.value("Stringsum"), "7");
});

scenario("a teacher makes an exercise, and a student solves it", { model: "S -> a S [1/3] | a [2/3]", semiring: "rational" }, async (bench) => {
  await bench.click("button", "Share");
  await bench.page.getByText("Make an exercise").click();
  await bench.fill("Task", "Turn it <b>round</b>.");
  await bench.fill("Starting text", "S -> S a [1/3] | a [2/3]");
  await bench.click("checkbox", "No left recursion");
  assert.ok(await bench.page.getByText("The link contains the right answer").isVisible());
  assert.deepEqual(await bench.violations(), []);
  await bench.follow(await bench.role("textbox", "Link to the exercise").inputValue());
  assert.equal(await bench.page.locator(".task").textContent(), "Turn it <b>round</b>.");
  assert.match(await bench.page.locator(".marks .unmet").textContent(), /No left recursion: not met/);
  await bench.fill("Grammar", "S -> a S [1/3] | a [2/3] | a a a [1]");
  assert.match(await bench.page.locator(".marks .unmet").textContent(), /“a a a”.*29\/27.*2\/27/);
  await bench.fill("Grammar", "S -> a T\nT -> a T [1/3] | ε [2/3]");
  assert.equal(await verdict(bench), "Solved");
});

scenario("two models are compared up to a stated length", { model: "S -> a S | a" }, async (bench) => {
  await bench.click("button", "Compare");
  await bench.fill("The other model", "S -> S a | a | a a a a a a a a a");
  assert.equal(await verdict(bench), "No difference found");
  assert.match(await bench.page.locator(".marks").textContent(), /up to 8 words\. Longer strings were not checked/);
  await bench.role("spinbutton", "Check up to words").fill("9");
  await bench.settled();
  await bench.click("button", "“a a a a a a a a a”");
  assert.deepEqual([await verdict(bench), await bench.value("Stringsum")], ["They differ", "1"]);
});

scenario("a top-down parser loops before the transformation, and ends after it", { view: "left-corner", model: "E -> E - n | n", string: "n - n" }, async (bench) => {
  const endings = () => bench.panel("Top-down parser").locator(".traces p").allTextContents();
  assert.match((await endings()).join("|"), /^It loops: E expects itself.*\|It ends after \d+ steps, with 1 parse\.$/);
  await bench.click("button", "From the start");
  await bench.click("button", "Next parser step");
  assert.deepEqual(await endings(), ["", ""]);
  assert.match(await bench.page.locator(".traces .latest").first().textContent(), /Expand E → E - n/);
});

scenario("presenting has large type, and steps by the arrow keys", { model: "S -> S S | a", string: "a a a" }, async (bench) => {
  const type = () => bench.page.evaluate(() => parseFloat(getComputedStyle(document.body).fontSize));
  const press = (key) => bench.page.keyboard.press(key).then(() => bench.settled());
  const before = await type();
  await bench.click("button", "Present");
  assert.ok((await type()) > 1.3 * before && !(await bench.role("textbox", "Grammar").isVisible()));
  for (const key of ["ArrowRight", "ArrowRight", "ArrowRight", "ArrowLeft"]) await press(key);
  assert.ok(await bench.page.getByText("Cell 2 of 6").isVisible());
  await press("Escape");
  assert.equal(await type(), before);
});

scenario("the syntax card is one click from each editor", { view: "intersect" }, async (bench) => {
  for (const button of await bench.role("button", "Syntax").all()) {
    await button.click();
    await bench.role("heading", "Pushdown automata").waitFor();
    assert.deepEqual(await bench.violations(), []);
    await bench.page.keyboard.press("Escape");
    assert.ok(await button.evaluate((own) => own === document.activeElement));
  }
});
