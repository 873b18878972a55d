// Takes the README's pictures of the built site.
import { Site } from "../tests/browser/site.js";

const site = await Site.start();
const screen = { viewport: { width: 1360, height: 800 }, deviceScaleFactor: 1.25 };
for (const view of ["chart", "left-corner", "tables", "automaton", "intersect", "tree-adjoining", "lessons"]) {
  const take = async (bench) => {
    if (view === "chart") await bench.mark("Derivation", "PP → P NP").hover();
    if (view === "tables") await bench.example("Whose else?").then(() => bench.click("button", "Dismiss"));
    if (view === "automaton") await bench.click("radio", "Determinize");
    if (view === "lessons") await bench.frame("descent");
    await bench.page.evaluate(() => document.fonts.ready);
    await bench.page.screenshot({ path: `docs/pictures/${view}.png` });
  };
  await site.visit(view === "lessons" ? { lesson: "left-recursion" } : { view }, take, screen);
}
await site.stop();
