// The jobs that are timed, and the two ways to run them: natively and in wasm.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";

export const DATA = join(process.env.STRINGSUM_SHARED ?? "../shared", "data");
export const TARGET = process.env.CARGO_TARGET_DIR ?? "target";

export const read = (name) => readFileSync(join(DATA, name), name.startsWith("gum") ? "utf8" : "latin1");
export const gumSentences = () => read("gum_sentences.tsv").trim().split("\n").map((line) => line.split("\t")[2]);
export const countedSentences = (name) => Array.from(read(name).matchAll(/^\d+ : (.*)$/gm), (match) => match[1].trim());

/** A fully ambiguous two-level model: it has every bracketing of every spine, with each word on either side. */
export const AMBIGUOUS = `%controller cfg
S -> S S [1/4] | l [1/4] | r [1/4] | e [1/4]
%controllee cfg
l: X -> X ^X
r: X -> ^X X
e: X -> a`;

export function jobs() {
  const gum = { model: read("gum.pcfg"), strings: gumSentences().slice(0, 20), semiring: "log" };
  const [atis, moore] = ["atis.cfg", "atis-moore.cfg"].map(read);
  const cases = read("../cases/real-grammars.jsonl").trim().split("\n").map(JSON.parse);
  const automaton = Buffer.from(cases.find(({ name }) => name === "atis-lattice-0").automaton, "latin1").toString();
  return {
    gum: { work: "stringsums", ...gum },
    trees: { work: "best-trees", ...gum },
    atis: { work: "stringsums", model: atis, strings: countedSentences("atis_sentences.txt"), semiring: "counting" },
    glct: { work: "glct", model: moore },
    raw: { work: "raw-glct", model: moore },
    lattice: { work: "intersect", model: atis, automaton },
    twoLevel: { work: "two-level", model: AMBIGUOUS, strings: ["a ".repeat(40)] },
  };
}

/** Runs a job natively, in a process of its own, so that the peak memory in `megabytes` is this job's alone. */
export function native(job) {
  return JSON.parse(execFileSync(join(TARGET, "release/bench"), { input: JSON.stringify(job), maxBuffer: 1e8 }));
}

/** Returns a function like `native` that runs a job with the wasm build in `browser`. */
export async function wasm(browser) {
  const page = await browser.newPage();
  await page.evaluate(`${readFileSync(join(TARGET, "bench/stringsum_bench.js"))}; window.wasm_bindgen = wasm_bindgen; 0`);
  const bytes = readFileSync(join(TARGET, "bench/stringsum_bench_bg.wasm")).toString("base64");
  await page.evaluate(`wasm_bindgen({ module_or_path: Uint8Array.from(atob("${bytes}"), (c) => c.charCodeAt(0)) }).then(() => 0)`);
  return async (job) => JSON.parse(await page.evaluate(`wasm_bindgen.answer(${JSON.stringify(JSON.stringify(job))})`));
}

export function assertAgree(name, ours, theirs) {
  assert.equal(ours.length, theirs.length, name);
  ours.forEach((own, at) => assert.ok(Math.abs(own - theirs[at]) <= 1e-8 * Math.abs(own), `${name}: ${own}, not ${theirs[at]}`));
}

export const ms = (seconds) => `${(seconds * 1000).toLocaleString("en", { maximumSignificantDigits: 3 })} ms`;
export const times = (ratio) => `${ratio.toLocaleString("en", { maximumSignificantDigits: ratio < 10 ? 2 : 3 })}×`;

/** Prints rows as a Markdown table. The first row is the header. */
export function table([head, ...rows]) {
  console.log([head, head.map(() => "---"), ...rows].map((row) => `| ${row.join(" | ")} |`).join("\n"), "\n");
}
