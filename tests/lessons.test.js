// The lessons against the command line: every claim, figure and exercise, and the syntax card.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { after, describe, test } from "node:test";
import { readLesson, readLessons, syntaxCard } from "../scripts/lessons.js";

const BINARY = resolve(process.env.STRINGSUM ?? "target/debug/stringsum");
const folder = mkdtempSync(join(tmpdir(), "stringsum-lessons-"));
after(() => rmSync(folder, { recursive: true }));

function stringsum(words, input = "") {
  const { error, status, stdout, stderr } = spawnSync(BINARY, words, { input, encoding: "utf8" });
  assert.ifError(error);
  assert.equal(status, 0, `stringsum ${words.join(" ")}\n${stderr}`);
  return { stdout: stdout.replace(/\n$/, ""), stderr };
}

let files = 0;
function saved(text) {
  const path = join(folder, String(files++));
  writeFileSync(path, text);
  return path;
}

const field = (block, name) => block.fields.find((each) => each[0] === name)?.[1];

/** What `info` says of a text, which must read without a warning. */
function info(text) {
  const { stdout, stderr } = stringsum(["info", "-", "--json"], text);
  assert.equal(stderr, "", text);
  return JSON.parse(stdout);
}

/** A command's stages, each as its words. */
function stages(command) {
  const all = [[]];
  for (const [word, single, double] of command.matchAll(/'([^']*)'|"([^"]*)"|\S+/g)) {
    if (word === "|") all.push([]);
    else all.at(-1).push((single ?? double ?? word).replaceAll("\\n", "\n"));
  }
  return all;
}

/** The stages that are not commands of `stringsum`. */
const FILTERS = {
  edit(input, file, before, replacement) {
    const pieces = (file === "-" ? input : readFileSync(file, "utf8")).split(before);
    assert.equal(pieces.length, 2, `"${before}" must occur once in the text that is edited`);
    return pieces.join(replacement);
  },
  pick(input, row, column) {
    const lines = input.split("\n").map((line) => line.split("\t"));
    const line = /^\d+$/.test(row) ? lines[row - 1] : lines.find((each) => ` ${each.join(" ")} `.includes(` ${row} `));
    return line?.[column - 1];
  },
  share(input, row) {
    const total = input.split("\n").reduce((sum, line) => sum + parseFloat(line), 0);
    return String(FILTERS.pick(input, row, 1) / total);
  },
  weight: (input, rule) => input.split("\n").find((line) => line.startsWith(`${rule} [`))?.slice(rule.length + 2, -1),
  key: (input, name) => JSON.parse(input)[name]?.toString(),
};

function evaluate({ figures }, command) {
  const file = (word) => {
    const [name, part = "model"] = word.split(".");
    const figure = figures.find((each) => each.name === name);
    const strings = () => figure.fields.flatMap(([own, value]) => (own === "test" ? [`${value}\n`] : [])).join("");
    return figure ? saved(part === "strings" ? strings() : field(figure, part)) : word;
  };
  return stages(command).reduce((input, [name, ...words], index, all) => {
    const json = all[index + 1]?.[0] === "key" ? ["--json"] : [];
    const output = FILTERS[name] ? FILTERS[name](input, ...words.map(file)) : stringsum([name, ...words.map(file), ...json], input).stdout;
    assert.ok(output, `"${name}" gave nothing in: ${command}`);
    return output;
  }, "");
}

/** A decimal is rounded to the digits shown. A whole number may differ by rounding noise alone. */
function asShown(result, shown) {
  if (result === "inf") return "∞";
  if (!/^-?\d+(\.\d+)?$/.test(shown) || !/^-?[\d.]+(e-?\d+)?$/.test(result) || /^-?\d+$/.test(result)) return result;
  const places = shown.split(".")[1]?.length;
  return places ? Number(result).toFixed(places) : String(Number(Number(result).toPrecision(10)));
}

function wrongClaims(lesson) {
  return lesson.claims.flatMap(({ shown, command }) => {
    const result = evaluate(lesson, command);
    return asShown(result, shown) === shown ? [] : [`${command} gives ${result}, not ${shown}`];
  });
}

const unclaimedNumbers = ({ prose }) => prose.match(/\d+[./]\d+|\{\{|\$/g) ?? [];

const isInClass = (method, text) => JSON.parse(stringsum(["table", "-", "--method", method, "--json"], text).stdout).member;

/** What `info` must say of a model that meets each condition. */
const CONDITIONS = {
  "no-left-recursion": (facts) => !facts.left_recursive,
  "no-empty-rules": (facts) => facts.nullary_rules === 0,
  "no-unary-rules": (facts) => facts.unary_rules === 0,
  cnf: (facts) => facts.cnf,
  gnf: (facts) => facts.gnf,
  proper: (facts) => facts.proper,
  unambiguous: (facts) => facts.ambiguous === null,
  ll1: (_, text) => isInClass("ll1", text),
  lalr1: (_, text) => isInClass("lalr1", text),
  deterministic: (facts) => facts.deterministic,
  minimal: (facts, text) => facts.states === info(stringsum(["transform", "-", "minimize"], text).stdout).states,
};

function meetsConditions(exercise, text) {
  const facts = info(text);
  return exercise.fields.every(([name, value]) => name !== "require" || CONDITIONS[value](facts, text));
}

/** Whether a text and the reference differ on one of the best strings of either, within the exercise's length. */
function differs(exercise, text) {
  const semiring = ["--semiring", field(exercise, "semiring")];
  const models = [text, exercise.reference].map(saved);
  const strings = models
    .flatMap((model) => stringsum(["generate", model, "-n", "12", "--semiring", "boolean"]).stdout.split("\n"))
    .map((line) => line.split("\t")[1])
    .filter((string) => string.split(" ").length <= Number(field(exercise, "length")));
  const [own, expected] = models.map((model) => stringsum(["weigh", model, ...semiring, "--", ...strings]).stdout);
  return own !== expected;
}

const lessons = readLessons();

test("there are eleven lessons, each with its own slug", () => {
  assert.equal(new Set(lessons.map(({ slug }) => slug)).size, 11);
});

for (const lesson of lessons) {
  describe(lesson.title, () => {
    const { html, figures, exercises } = lesson;

    test("has its parts", () => {
      assert.ok(figures.length >= 2 && figures.length <= 4, "two to four figures");
      assert.ok(exercises.length >= 2 && exercises.length <= 3, "two or three exercises");
      assert.match(html, /^<h2>.*<math.*<h3>Exercises<\/h3>.*"live exercise".*<h3>Read next<\/h3>\n<p>/s);
      const names = [...figures, ...exercises].map(({ name }) => name);
      assert.deepEqual([...html.matchAll(/data-name="(.*?)"/g)].map((match) => match[1]), [...new Set(names)]);
    });

    test("has no inline style or script, and links only to lessons that exist", () => {
      assert.doesNotMatch(html, /\sstyle=|<style|<script/);
      for (const [, address] of html.matchAll(/href="(#.*?)"/g)) {
        assert.ok(lessons.some(({ slug }) => address === `#view=lessons&amp;lesson=${slug}`), address);
      }
    });

    test("states only numbers that the core computes", () => {
      assert.ok(lesson.claims.length > 0);
      assert.deepEqual(wrongClaims(lesson), []);
      assert.deepEqual(unclaimedNumbers(lesson), []);
    });

    for (const figure of figures) {
      test(`figure ${figure.name} opens on a derivation`, () => {
        const [model, automaton, string] = ["model", "automaton", "string"].map((name) => field(figure, name));
        for (const text of [model, automaton].filter(Boolean)) info(text);
        const question = string ? ["weigh", "-", string] : ["allsum", "-"];
        const input = model && automaton ? ["--automaton", saved(automaton)] : [];
        assert.deepEqual(stringsum([...question, ...input, "--semiring", "boolean"], model ?? automaton), { stdout: "true", stderr: "" });
      });
    }

    for (const exercise of exercises) {
      test(`exercise ${exercise.name} takes its reference, but not its start or its wrong answer`, () => {
        const start = field(exercise, "model") ?? field(exercise, "automaton");
        assert.ok(field(exercise, "task"));
        assert.ok(meetsConditions(exercise, exercise.reference));
        // A start that breaks a condition is to be rewritten, so the reference must have its weights.
        assert.equal(differs(exercise, start), meetsConditions(exercise, start));
        assert.ok(meetsConditions(exercise, exercise.wrong) && differs(exercise, exercise.wrong));
        assert.equal(stringsum(["weigh", "-", field(exercise, "string"), "--semiring", "boolean"], exercise.reference).stdout, "true");
      });
    }
  });
}

describe("a doctored lesson", () => {
  const FIGURE = "```figure coin\ntitle: A <coin>\nembed: chart\nstring: a a\n--- model\nS -> a S [1/3] | a [1/2]\n```";
  const doctored = (prose) => readLesson("doctored", `# Doctored\n\n${prose}\n\n${FIGURE}\n`);

  test("is caught when a claim is wrong", () => {
    const right = ["1/6 = weigh coin aa --semiring rational", "0.167 = weigh coin aa", "∞ = edit coin 1/3 1 | allsum -", "2 = info coin | key rules"];
    const wrong = ["1/5 = weigh coin aa --semiring rational", "0.166 = weigh coin aa", "1 = allsum coin", "3 = info coin | key rules"];
    const count = (claim) => wrongClaims(doctored(`It is {{${claim}}}.`)).length;
    assert.deepEqual([right.map(count), wrong.map(count)], [[0, 0, 0, 0], [1, 1, 1, 1]]);
  });

  test("is caught when a number is not a claim", () => {
    assert.deepEqual(unclaimedNumbers(doctored("It is 0.25, or *1/4*, but not `0.5` or $1/2$.")), ["0.25", "1/4"]);
  });

  test("shows a claim's text, and a figure as a frame with its fields", () => {
    const { html } = doctored("It is {{1/6 = weigh coin aa}}.");
    assert.match(html, /<p>It is 1\/6\.<\/p>/);
    assert.match(html, /title="Figure: A &lt;coin&gt;" data-name="coin" src="\.\/\?live#v=1&amp;edit=yes&amp;embed=chart&amp;string=a%20a&amp;model=S%20-%3E/);
  });
});

test("each section of the syntax card has an example that derives something", () => {
  const sections = [...syntaxCard().matchAll(/<section>\n<h3>(.*?)<\/h3>\n<pre><code>(.*?)<\/code>.*?<\/section>/gs)];
  const kinds = sections.map(([, heading, code]) => {
    const text = code.replaceAll("&gt;", ">").replaceAll("&quot;", '"');
    assert.equal(stringsum(["allsum", "-", "--semiring", "boolean"], text).stdout, "true", heading);
    return info(text).kind;
  });
  assert.deepEqual(kinds, ["cfg", "cfg", "fsa", "pda", "two-level", "tag", "lig", "epda"]);
});
