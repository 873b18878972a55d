// Times Stringsum, natively and in wasm, against other libraries (its peers). Answers that disagree end the run.
import { execFileSync } from "node:child_process";
import { DATA, assertAgree, jobs, ms, native, table, times, wasm } from "./jobs.js";

/** How often the rule `S -> S S` joins two pop computations: once for each span inside a span inside a span. */
function compositions(words) {
  let count = 0;
  for (let start = 0; start < words; start++) {
    for (let end = start + 1; end <= words; end++) {
      // For this middle span: the wider spans around it, times the narrower spans within it and the spine's end.
      count += ((start + 1) * (words - end + 1) - 1) * (((end - start) * (end - start + 1)) / 2);
    }
  }
  return count;
}

export async function ratios({ browser }) {
  const work = jobs();
  const arcs = Array.from(work.lattice.automaton.matchAll(/^(\S+) -(?:"(.*)"|ε)-> (\S+)(?: \[(.*)\])?$/gm));
  const input = JSON.stringify({
    gum: work.gum.strings,
    atis: work.atis.strings,
    arcs: arcs.map(([, from, word = "", to, weight = 1]) => [from, word, to, Number(weight)]),
  });
  const peers = JSON.parse(execFileSync("python", ["benches/peers.py", DATA], { input }));
  const inWasm = await wasm(browser);
  const [own, web] = [{}, {}];
  for (const [name, job] of Object.entries(work)) {
    [own[name], web[name]] = [native(job), await inWasm(job)];
    assertAgree(`${name} in wasm`, own[name].answers, web[name].answers);
    if (name in peers) assertAgree(name, own[name].answers, peers[name].answers);
  }
  const loop = native({ work: { loop: compositions(40) } });
  const inBrowser = (name) => [ms(web[name].seconds), times(web[name].seconds / own[name].seconds)];
  const faster = (title, name, peer) => {
    const [theirs, ours] = [peers[name].seconds, own[name].seconds];
    return [title, `${peer}, ${ms(theirs)}`, ms(ours), `${times(theirs / ours)} as fast`, ...inBrowser(name)];
  };
  const slower = (title, name, peer, { seconds }) => {
    return [title, `${peer}, ${ms(seconds)}`, ms(own[name].seconds), `${times(own[name].seconds / seconds)} the time`, ...inBrowser(name)];
  };
  table([
    ["Work", "Against", "Native", "Ratio", "Wasm", "Wasm to native"],
    faster("GUM stringsums, 20 sentences", "gum", "genlm-grammar"),
    slower("GUM best trees", "trees", "The stringsums", own.gum),
    faster("ATIS parse counts, 98 sentences", "atis", "NLTK"),
    faster("Left-recursion removal", "glct", "leftcorner"),
    faster("Raw GLCT, trim, nullary removal", "raw", "leftcorner"),
    faster("ATIS with a lattice: allsum", "lattice", "genlm-grammar"),
    slower("Two-level stringsum, 40 words", "twoLevel", `${(compositions(40) / 1e6).toFixed(1)} million multiply-adds`, loop),
  ]);
}
