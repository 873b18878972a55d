// Times a round of EM against the corpus's stringsums, and scores a treebank's grammar on held-out sentences.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { AMBIGUOUS, DATA, assertAgree, gumSentences, ms, read, table, times } from "./jobs.js";
import { STRINGSUM, measured, saved } from "./processes.js";

const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));
const savedLines = (name, lines) => saved(name, lines.map((line) => `${line}\n`).join(""));

/** A hidden Markov model with an arc for each of 6 words between any two of 8 states, and 1,000 strings of 30 words. */
function markov() {
  const arcs = range(8 * 8 * 6, (at) => `${at % 8} -w${at >> 6}-> ${(at >> 3) % 8} [${1 + (at % 5)}/200]`);
  const strings = range(1000, (line) => range(30, (at) => `w${((line + at) * (line + 7 * at) % 101) % 6}`).join(" "));
  return [savedLines("markov.fsa", ["%initial 0", `%final ${range(8, String).join(" ")}`, ...arcs]), strings];
}

/** Both times are of whole processes on one thread, less the time to start and to read the model. */
function round(title, model, strings) {
  const corpus = savedLines("corpus.txt", strings);
  const on = (input, ...command) => measured([STRINGSUM, ...command, model, "--input", input, "--threads", "1"]);
  const [start, sums] = [saved("empty.txt", ""), corpus].map((input) => on(input, "weigh", "--semiring", "log"));
  const trained = on(corpus, "train", "--iterations", "1", "--json");
  assertAgree(title, JSON.parse(trained.lines[0]).log_likelihoods, [sums.lines.reduce((sum, line) => sum + Number(line), 0)]);
  const [base, own] = [sums, trained].map(({ seconds }) => seconds - start.seconds);
  return [title, ms(base), ms(own), times(own / base), "5×"];
}

/** Trains on GUM without every tenth tree, and scores the held-out sentences of up to 40 words. */
function accuracy(options) {
  const trees = read("gum.ptb").trim().split("\n");
  const words = (tree) => Array.from(tree.matchAll(/ ([^ ()]+)\)/g), (match) => match[1]);
  const gold = trees.filter((tree, at) => at % 10 === 9 && words(tree).length <= 40);
  const run = (...command) => execFileSync(STRINGSUM, command, { encoding: "utf8", maxBuffer: 1e8, stdio: "pipe" });
  const grammar = saved("gum.cfg", run("train", savedLines("train.ptb", trees.filter((_, at) => at % 10 !== 9)), ...options));
  const parses = run("parse", grammar, "--plain", "--input", savedLines("held-out.txt", gold.map((tree) => words(tree).join(" "))));
  const score = JSON.parse(run("score", savedLines("gold.ptb", gold), saved("parses.ptb", parses), "--json"));
  assert.equal(score.skipped, 0);
  const shares = [score.precision, score.recall, score.f1].map((share) => share.toFixed(1));
  return [options.length > 0 ? `\`${options.join(" ")}\`` : "None", `${score.sentences - score.failed} of ${score.sentences}`, ...shares];
}

export function training() {
  table([
    ["Model and corpus", "Stringsums", "One round", "Ratio", "Aim"],
    round("GUM, 100 sentences", join(DATA, "gum.pcfg"), gumSentences()),
    round("A hidden Markov model of 8 states, 1,000 strings of 30 words", ...markov()),
    round("An ambiguous two-level model, 11 strings of 20 to 30 words", saved("ambiguous.2l", AMBIGUOUS), range(11, (at) => "a ".repeat(20 + at))),
  ]);
  const choices = [[], ["--no-marks"], ["--no-marks", "--parents", "0"], ["--rare", "0"]];
  table([["Options", "Parsed", "Precision", "Recall", "F1"], ...choices.map(accuracy)]);
}
