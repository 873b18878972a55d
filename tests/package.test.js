// The npm package that scripts/package builds, against closed forms. $STRINGSUM_PACKAGE names another folder.
import assert from "node:assert/strict";
import { resolve } from "node:path";
import { describe, test } from "node:test";
import { pathToFileURL } from "node:url";

const folder = process.env.STRINGSUM_PACKAGE ?? "target/npm/stringsum";
const { Model, StringsumError } = await import(pathToFileURL(resolve(folder, "node.js")).href);

// Each gives aⁿ b the weight (1/3)ⁿ · 2/3.
const MODELS = {
  cfg: "S -> a S [1/3] | b [2/3]",
  fsa: "%initial p\n%final q\np -a-> p [1/3]\np -b-> q [2/3]",
  pda: "%pda\n%initial p, S\n%final p, ε\np, S -a-> p, S [1/3]\np, S -b-> p, ε [2/3]",
  tag: "%tag\ninitial e: (S b) [2/3]\nauxiliary x: (S@NA a (S S*)) [1/3]",
  lig: "%lig\nS[..] -> a S[..] [1/3]\nS[] -> b [2/3]",
  epda: "%epda\n%initial p, S\n%final p\np, (S ..) -a-> p, (S ..) [1/3]\np, (S) -b-> p, ε [2/3]",
  "two-level": "%controller cfg\nC -> more C [1/3] | stop [2/3]\n%controllee cfg\nmore: X -> a ^X\nstop: X -> b",
};
const exact = { semiring: "rational" };
const grammar = Model.read(MODELS.cfg);

const close = (found, expected) => assert.ok(Math.abs(found - expected) < 1e-12, `${found} is not ${expected}`);
const refuses = (work, code) => assert.throws(work, (error) => error instanceof StringsumError && error.code === code);
const listed = (list) => list.map(({ weight, string, word }) => `${weight.text} ${string ?? word}`);

for (const [kind, text] of Object.entries(MODELS)) {
  describe(kind, () => {
    const model = Model.read(text);

    test("a conversion keeps the weights", () => {
      for (const to of ["tag", "lig", "epda", "cfg-pda"]) assert.equal(model.convert(to).stringsum("a b", exact).text, "2/9");
      refuses(() => model.convert("cfg"), "input");
    });

    test("sums", () => {
      assert.equal(model.kind, kind);
      assert.deepEqual(model.stringsum("aab", exact), { text: "2/27", value: 2 / 27, warnings: [] });
      assert.equal(model.stringsum(["a", "b"], exact).text, "2/9");
      assert.equal(model.stringsum(["ab"]).warnings[0].severity, "warning");
      assert.equal(model.allsum({ semiring: "counting" }).value, Infinity);
      assert.equal(model.stringsum("a", { semiring: "log" }).value, -Infinity);
      assert.deepEqual(model.split("aab"), ["a", "a", "b"]);
    });

    test("prefixes, next words and surprisal", () => {
      assert.equal(model.prefixWeight("a a", exact).text, "1/9");
      assert.equal(model.infixWeight("a b", exact).text, "1/3");
      assert.deepEqual(listed(model.nextWords("a", exact).words), ["2/9 b", "1/9 a"]);
      assert.equal(model.nextWords(["b"], exact).end.text, "2/3");
      const [first, end] = model.surprisals("a");
      close(first.bits, Math.log2(3));
      assert.deepEqual([first.word, end], ["a", { word: null, bits: Infinity }]);
    });

    test("derivations, best strings, samples and repairs", () => {
      assert.deepEqual(listed(model.parse("a b", { ...exact, count: 5 })), ["2/9 a b"]);
      assert.deepEqual(listed(model.bestDerivations({ ...exact, count: 2 })), ["2/3 b", "2/9 a b"]);
      const { strings, isCertain } = model.bestStrings({ ...exact, count: 2 });
      assert.deepEqual([listed(strings), isCertain], [["2/3 b", "2/9 a b"], true]);
      const samples = model.sample({ count: 20, seed: 3 });
      assert.deepEqual(samples, model.sample({ count: 20, seed: 3 }));
      assert.equal(samples.filter(({ string }) => /^(a )*b$/.test(string)).length, 20);
      assert.match(model.sample()[0].string, /^(a )*b$/);
      const [repair] = model.repairs("a a", { insert: 0.5, replace: "1/100" });
      assert.equal(repair.string, "a a b");
      close(repair.weight.value, 1 / 27);
    });

    test("expectations, comparison and ambiguity", () => {
      close(model.expectations().entropy.value, 1.5 * (Math.log2(3) - 2 / 3));
      assert.ok(model.expectations({ string: "aaab" }).rules.some(({ count }) => Math.abs(count.value - 3) < 1e-12));
      assert.equal(model.compare(grammar, { length: 3 }).agreeBelow, 4);
      const { difference } = model.compare(Model.read("S -> b [2/3]"), exact);
      assert.deepEqual([difference.string, difference.weights.map(({ text }) => text)], ["a b", ["2/9", "0"]]);
      assert.equal(model.ambiguousString({ length: 3 }), null);
    });

    test("questions about an intersection", () => {
      const automaton = Model.regex("a? b");
      assert.equal(model.allsum({ ...exact, automaton }).text, "8/9");
      assert.equal(model.prefixWeight("a", { ...exact, automaton }).text, "2/9");
      assert.match(model.parse("b", { automaton })[0].path, /-b->/);
      assert.equal(model.intersect(automaton, exact).allsum().text, "8/9");
    });
  });
}

test("a grammar's trees, constituents, analysis and sizes", () => {
  const sums = Model.read("E -> E + E [0.6] | n [0.4]");
  const [{ text, tree, rules }] = sums.parse("n + n");
  assert.deepEqual([text, tree, rules], ["(E (E n) + (E n))", "(E (E n) + (E n))", [1, 2, 2]]);
  close(sums.constituents("n + n + n").find(({ start, end }) => start === 0 && end === 3).posterior, 0.5);
  const { proper, consistent, ambiguous } = sums.analysis();
  assert.deepEqual([proper, consistent, ambiguous.string], [true, false, "n + n + n"]);
  assert.equal(sums.ambiguousString(), "n + n + n");
  assert.deepEqual([sums.info().rules, Model.read(MODELS.fsa).info().states], [2, 2]);
});

test("costs are converted where they meet probabilities, with one note", () => {
  const automaton = Model.read("%semiring tropical\n%initial 0\n%final 1\n0 -b-> 1 [1]");
  const { value, warnings } = grammar.allsum({ automaton });
  close(value, 2 / 3 / Math.E);
  assert.deepEqual(warnings.map(({ severity }) => severity), ["note"]);
  close(grammar.allsum({ automaton, semiring: "tropical" }).value, 1 + Math.log(1.5));
  assert.deepEqual(grammar.intersect(automaton).notes, warnings);
});

test("a model can be its own automaton", () => {
  const model = Model.read(MODELS.fsa);
  assert.equal(model.allsum({ ...exact, automaton: model }).text, "1/2");
  assert.equal(model.intersect(model, exact).allsum().text, "1/2");
  assert.equal(model.compare(model).difference, null);
});

test("transforms, exports and figures", () => {
  for (const step of ["glct", "cnf", "normal-form"]) assert.equal(grammar.transform(step, exact).stringsum("a b", exact).text, "2/9");
  assert.equal(Model.read(MODELS.pda).transform("normal-form").kind, "pda");
  assert.equal(Model.read(grammar.export("json").text).stringsum("a b", exact).text, "2/9");
  assert.match(grammar.draw({ string: "a b" }), /^<svg/);
  assert.equal(grammar.draw({ ...exact, string: "b", chart: true, format: "csv" }), "start,end,words,symbol,weight\r\n0,1,b,S,2/3\r\n");
});

test("constructions on finite automata", () => {
  const smallest = Model.thompson("(0+1)*01").transform("minimize");
  assert.equal(smallest.info().states, 3);
  assert.equal(Model.thompson(smallest.toRegex()).compare(smallest).difference, null);
  const others = smallest.transform("complement", { alphabet: ["2"] });
  assert.deepEqual(["0 1", "2 0 1"].map((string) => others.stringsum(string).text), ["false", "true"]);
  assert.deepEqual(["product", "union"].map((step) => smallest.combine(step, others).allsum().text), ["false", "true"]);
  assert.throws(() => grammar.transform("minimize"), { code: "input" });
});

test("bad input is refused, and the model still works", () => {
  refuses(() => grammar.stringsum(7), "input");
  refuses(() => grammar.stringsum(["a", 7]), "input");
  refuses(() => grammar.allsum({ semiring: "reel" }), "input");
  refuses(() => grammar.allsum({ automaton: grammar }), "input");
  refuses(() => grammar.allsum({ automaton: "a b" }), "input");
  refuses(() => grammar.sample({ seed: -1 }), "input");
  refuses(() => grammar.repairs("a", { insert: "much" }), "input");
  refuses(() => Model.regex("(a"), "input");
  refuses(() => Model.read(MODELS.tag).constituents("b"), "input");
  refuses(() => grammar.surprisals("b", { semiring: "counting" }), "no-answer");
  refuses(() => grammar.stringsum(`${"a".repeat(50)}b`, { ...exact, limits: { digits: 20 } }), "limit");
  assert.equal(grammar.stringsum("a \uD800").value, 0);
  assert.equal(grammar.allsum(exact).text, "1");
});
