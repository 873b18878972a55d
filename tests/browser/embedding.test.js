// Each identifier that the manual gives shows its panel alone.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { scenario, site } from "./setup.js";

const manual = readFileSync(new URL("../../docs/hosting.md", import.meta.url), "utf8");
const EMBEDDED = { model: "%epda\n%initial p, S\n%final p\np, (S) -a-> p, ε", string: "a" };
const PUSHDOWN = { model: "%pda\n%initial p, S\n%final p\np, S -a-> p, ε", string: "a" };
/** The fields that a panel needs before there is anything in it. */
const NEEDS = {
  machine: PUSHDOWN,
  run: PUSHDOWN,
  why: { why: "stringsum" },
  speculation: { transformation: "both" },
  ambiguity: { model: "S -> S S | a" },
  lost: { construction: "original" },
  anchored: { model: "%tag\ninitial (S a)", string: "a" },
  elementary: { model: "%tag\ninitial (S a)", string: "a" },
};

for (const view of ["chart", "left-corner", "tables", "automaton", "intersect", "tree-adjoining"]) {
  scenario(`the panels of the view ${view} can each be embedded`, {}, async (bench) => {
    const names = new RegExp(`^\\| \`${view}\` \\|(.*)`, "m").exec(manual)[1].match(/[a-z-]+/g);
    for (const name of names) {
      const stacked = { "tree-adjoining": EMBEDDED, automaton: { automaton: PUSHDOWN.model, string: "a" } }[view] ?? PUSHDOWN;
      const needs = NEEDS[name] === PUSHDOWN ? stacked : view === "tables" && name === "why" ? {} : NEEDS[name];
      await bench.follow(`${site.address}#${new URLSearchParams({ view, ...needs, embed: name })}`);
      const shown = await bench.page.locator(".panel:visible").evaluateAll((panels) => panels.map((panel) => panel.dataset.panel));
      assert.deepEqual([...new Set(shown)], [name]);
    }
  });
}
