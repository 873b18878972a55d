// Times the other questions against stringsums and best parses, natively and in wasm. Each answer is checked by a
// second route, and one that disagrees ends the run.
import assert from "node:assert/strict";
import { assertAgree, gumSentences, ms, native, read, table, times, wasm } from "./jobs.js";

/** The weight of each edit in a repair. */
const EDIT = 1e-9;

/** The sentence whose length is nearest to 25 words. */
function nearest(sentences) {
  const distance = (sentence) => Math.abs(sentence.split(" ").length - 25);
  return sentences.reduce((best, sentence) => (distance(sentence) < distance(best) ? sentence : best));
}

/** A row for the repair of a sentence with an unknown word in its middle. Putting the old word back is one repair. */
function repairRow(title, model, sentences) {
  const words = nearest(sentences).split(" ");
  const base = { work: "best-trees", model, semiring: "viterbi", strings: [words.join(" ")], compiled: true };
  const job = { ...base, work: "repairs", strings: [words.with(words.length >> 1, "xyzzy").join(" ")] };
  const check = ([repair], [whole]) => assert.ok(whole > 0 && repair >= whole * EDIT * (1 - 1e-9) && repair <= EDIT, `${title}: ${repair}`);
  return [`The best repair of ${words.length} words, ${title}`, job, "A best parse", base, check];
}

/** Each row is a title, a job, the name and the job of what it is timed against, and a check of both jobs' answers. */
function rows() {
  const corpus = { work: "stringsums", model: read("gum.pcfg"), strings: gumSentences(), semiring: "log" };
  const one = { ...corpus, strings: [nearest(corpus.strings)], semiring: "real", compiled: true };
  const [counts, posteriors] = ["counts", "posteriors"].map((work) => ({ ...corpus, work }));
  const agreesWith = (job) => (found) => assertAgree(job.work, found, native(job).answers);
  const addUp = (bits, sums) => assertAgree("surprisal", bits, sums.map((sum) => -sum / Math.LN2));
  const parsable = (name) => Array.from(read(name).matchAll(/^[1-9]\d* : (.*)$/gm), (match) => match[1].trim());
  return [
    ["GUM, 100 sentences: expected counts", counts, "The stringsums", corpus, agreesWith(posteriors)],
    ["The same: outside weights and posteriors", posteriors, "The stringsums", corpus, agreesWith(counts)],
    ["The same: prefix weights and surprisal", { ...corpus, work: "surprisals" }, "The stringsums", corpus, addUp],
    ["All next words after 25 words of GUM", { ...one, work: "next-words" }, "A stringsum", one, agreesWith({ ...one, work: "prefix-weights" })],
    repairRow("GUM", corpus.model, corpus.strings),
    repairRow("ATIS", read("atis.cfg"), parsable("atis_sentences.txt")),
    repairRow("CommandTalk", read("commandtalk.cfg"), parsable("commandtalk_sentences.txt")),
  ];
}

export async function questions({ browser }) {
  const [inWasm, lines] = [await wasm(browser), []];
  for (const [title, job, name, base, check] of rows()) {
    const [own, other, web] = [native(job), native(base), await inWasm(job)];
    check(own.answers, other.answers);
    assertAgree(`${title} in wasm`, own.answers, web.answers);
    const ratios = [times(own.seconds / other.seconds), ms(web.seconds), times(web.seconds / own.seconds)];
    lines.push([title, `${name}, ${ms(other.seconds)}`, ms(own.seconds), ...ratios, `${Math.round(own.megabytes)} MB`]);
  }
  table([["Work", "Against", "Native", "Ratio", "Wasm", "Wasm to native", "Peak memory"], ...lines]);
}
