// Times the command line on tree-adjoining models, whole process and on one thread, against a memoized CKY in C++.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { AMBIGUOUS, DATA, TARGET, countedSentences, ms, read, table, times } from "./jobs.js";
import { STRINGSUM, measured, saved } from "./processes.js";

const FORMALISMS = ["cfg-cfg", "pda-cfg", "cfg-pda", "pda-pda", "lig", "epda"];

/** A model in normal form with every rule over `size` symbols of each level, and a label for each controllee rule. */
function dense(size) {
  const all = Array.from({ length: size }, (_, at) => at);
  const triples = all.flatMap((x) => all.flatMap((y) => all.map((z) => [x, y, z])));
  const lower = [
    ...triples.flatMap(([x, y, z]) => [`X${x} -> ^X${y} X${z}`, `X${x} -> X${y} ^X${z}`]),
    ...all.map((x) => `X${x} -> a`),
  ].map((rule, at) => `l${at}: ${rule}`);
  const upper = [...triples.map(([a, b, c]) => `A${a} -> A${b} A${c}`), ...all.flatMap((a) => lower.map((_, at) => `A${a} -> l${at}`))];
  return ["%controller cfg", ...upper, "%controllee cfg", ...lower].join("\n");
}

/** The dense model's count for `words` words: that of one symbol, with a factor for each choice of symbols. */
function denseCount(size, words) {
  const one = Number(execFileSync(STRINGSUM, ["weigh", saved("dense-1.2l", dense(1)), "a ".repeat(words)]));
  // A derivation has n − 1 binary rules in the controllee and n − 1 in the controller, each with two free symbols.
  return one * size ** (4 * (words - 1));
}

export function adjoining() {
  const [xtag, baseline] = [join(DATA, "xtag.tag"), join(TARGET, "bench/tag_counts")];
  const sentences = countedSentences("xtag_sentences.txt");
  const [input, counts] = [`${sentences.join("\n")}\n`, read("xtag_sentences.txt").match(/^\d+/gm)];
  const batch = (command, file) => measured([STRINGSUM, command, file, "--semiring", "counting", "--input", "-", "--threads", "1"], input);
  const row = (title, own, against = "") => [title, ms(own.seconds), `${Math.round(own.megabytes)} MB`, against];

  execFileSync("c++", ["-O2", "-std=c++17", "-o", baseline, join(DATA, "../baselines/tag_counts.cpp")]);
  const [theirs, sums, trees] = [measured([baseline, xtag], input), batch("weigh", xtag), batch("parse", xtag)];
  [theirs, sums].forEach(({ lines }) => assert.deepEqual(lines, counts));
  assert.deepEqual(trees.lines.map((line) => line !== ""), counts.map((count) => count !== "0"));
  const faster = (own) => `${times(theirs.seconds / own.seconds)} as fast as the baseline`;
  const rows = [
    row("XTAG, 35 sentences: the baseline's counts", theirs),
    row("Our counts", sums, faster(sums)),
    row("Our best derivations", trees, `${times(trees.seconds / sums.seconds)} the time of the counts`),
  ];
  for (const to of FORMALISMS) {
    const own = batch("weigh", saved(`xtag.${to}`, execFileSync(STRINGSUM, ["convert", xtag, "--to", to], { maxBuffer: 1e8 })));
    assert.deepEqual(own.lines, counts);
    rows.push(row(`Our counts, after \`convert --to ${to}\``, own, faster(own)));
  }
  const longest = sentences.at(-1);
  rows.push(row("XTAG, 25 words: expected counts", measured([STRINGSUM, "expect", xtag, longest])));
  const next = measured([STRINGSUM, "next", xtag, "John loved", "--semiring", "boolean"]);
  assert.ok(next.lines.some((line) => line.includes("Mary")));
  rows.push(row("XTAG: the next words after two", next));

  const full = measured([STRINGSUM, "weigh", saved("dense-8.2l", dense(8)), "a ".repeat(10)]);
  assert.ok(Math.abs(full.lines[0] / denseCount(8, 10) - 1) < 1e-9, full.lines[0]);
  rows.push(row("Every rule over 8 and 8 symbols, 10 words", full));
  for (const command of ["expect", "next"]) {
    rows.push(row(`Fully ambiguous, 40 words: \`${command}\``, measured([STRINGSUM, command, saved("ambiguous.2l", AMBIGUOUS), "a ".repeat(40)])));
  }
  table([["Work", "Time", "Peak memory", "Ratio"], ...rows]);
}
