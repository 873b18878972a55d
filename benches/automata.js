// Times determinizing and minimizing beside OpenFst, from text to text, and checks the numbers of states.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { ms, table, times } from "./jobs.js";
import { STRINGSUM, measured, saved } from "./processes.js";

/** The strings whose 17th word from the end is `a`. The subset construction gives 2¹⁷ states. */
function farFromTheEnd() {
  const onward = Array.from({ length: 16 }, (_, at) => [1, 2].map((word) => [at + 1, at + 2, word])).flat();
  return { arcs: [[0, 0, 1], [0, 0, 2], [0, 1, 1], ...onward], finals: [17] };
}

/** A deterministic automaton of 100,000 states, made of two copies of a random one with arcs between them. */
function doubled() {
  let seed = 1;
  const [half, below] = [50_000, (count) => (seed = (seed * 48271) % 2147483647) % count];
  const states = Array.from({ length: half }, (_, state) => state);
  const own = states.flatMap((state) => [1, 2, 3].map((word) => [state, word === 1 ? (state + 1) % half : below(half), word]));
  const arcs = [0, half].flatMap((copy) => own.map(([from, to, word]) => [from + copy, to + half * below(2), word]));
  return { arcs, finals: states.filter(() => below(2)).flatMap((state) => [state, state + half]) };
}

function row(title, step, { arcs, finals }) {
  const lines = (arc, last) => [...arcs.map(arc), ...finals.map(last), ""].join("\n");
  const ours = saved(`${step}.fsa`, `%fsa\n%initial 0\n${lines(([from, to, word]) => `${from} -w${word}-> ${to}`, (state) => `%final ${state}`)}`);
  const theirs = saved(`${step}.att`, lines((arc) => arc.join(" "), String));
  const binary = saved(`${step}.bin`, execFileSync("fstcompile", ["--acceptor", theirs], { maxBuffer: 1e8 }));
  const own = measured([STRINGSUM, "transform", ours, step]);
  const whole = measured(["sh", "-c", `fstcompile --acceptor "$0" | fst${step} | fstprint --acceptor`, theirs]);
  const alone = measured([`fst${step}`, binary, `${binary}.out`]);
  const states = new Set(whole.lines.map((line) => line.split("\t")[0])).size;
  assert.equal(JSON.parse(execFileSync(STRINGSUM, ["info", "-", "--json"], { input: own.lines.join("\n") })).states, states);
  return [title, ms(own.seconds), ms(whole.seconds), `${times(whole.seconds / own.seconds)} as fast`, ms(alone.seconds)];
}

export function automata() {
  table([
    ["Work", "Stringsum", "OpenFst", "Ratio", "OpenFst on its binary files"],
    row("`determinize`, to 131,072 states", "determinize", farFromTheEnd()),
    row("`minimize`, from 100,000 states", "minimize", doubled()),
  ]);
}
