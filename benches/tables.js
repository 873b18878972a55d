// Times LALR(1) and LR(1) beside Bison, as whole processes.
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { ms, table, times } from "./jobs.js";
import { STRINGSUM, measured, saved } from "./processes.js";

const range = (count, make) => Array.from({ length: count }, (_, at) => make(at));

/** A made-up language with 12 levels of operators, and `size` kinds each of statement, declaration and call. */
export function language(size) {
  const forms = ["'(' e0 ')' block", "names ':' type ';'", "e0 IN e0 block", "block UNTIL e3 ';'", "'[' arguments ']' statement"];
  const rules = [
    "statements : %empty | statements statement",
    "block : '{' statements '}'",
    "statement : block | e0 ';' | e12 '=' e0 ';'",
    "names : NAME | names ',' NAME",
    "arguments : e0 | arguments ',' e0",
    "type : NAME | '*' type | '[' e0 ']' type",
    ...range(12, (at) => `e${at} : e${at + 1} | e${at} LEFT${at} e${at + 1} | e${at} RIGHT${at} e${at + 1}`),
    "e12 : primary | e12 '.' NAME | e12 '[' e0 ']'",
    "primary : NAME | NUMBER | '(' e0 ')'",
    ...range(size, (at) => `statement : DO${at} ${forms[at % forms.length]} | LET${at} NAME options${at} ';'`),
    ...range(size, (at) => `options${at} : %empty | options${at} option${at}`),
    ...range(size, (at) => `option${at} : WITH type | AS NAME | ON NUMBER`),
    ...range(size, (at) => `primary : CALL${at} '(' arguments ')'`),
  ];
  const tokens = new Set(rules.join(" ").match(/[A-Z]+\d*/g));
  return saved(`language-${size}.y`, `%token ${[...tokens].join(" ")}\n%%\n${rules.join(" ;\n")} ;\n`);
}

/** The seconds that Bison reports for its automaton and conflicts, without reading the file or packing the tables. */
function ownTiming(command) {
  const { stderr } = spawnSync(command[0], ["--trace=time", ...command.slice(1)], { encoding: "utf8" });
  const phases = stderr.matchAll(/^ *(?:LR\(0\)|LALR\(1\)|IELR\(1\) Phase \d|conflicts) .* (\d+\.\d+) \( *\d+%\)$/gm);
  return Array.from(phases, (phase) => Number(phase[1])).reduce((sum, seconds) => sum + seconds, 0);
}

function row(title, file, method) {
  const own = measured([STRINGSUM, "table", file, "--from", "yacc", "--method", method, "--brief", "--json"]);
  const bison = ["bison", "-Wnone", `-Flr.type=${method === "lr1" ? "canonical-lr" : "lalr"}`, "-fsyntax-only", file];
  const [theirs, { states }] = [measured(bison), JSON.parse(own.lines[0])];
  const ratio = `${times(theirs.seconds / own.seconds)} as fast`;
  return [title, `\`${method}\``, states.toLocaleString("en"), ms(own.seconds), ms(theirs.seconds), ratio, ms(ownTiming(bison))];
}

/** `YACC_FILES` may name more grammars, with colons between them, whose LALR(1) tables are timed too. */
export function tables() {
  const made = [56, 181].map((size) => [`${(55 + 8 * size).toLocaleString("en")} rules`, language(size)]);
  const given = (process.env.YACC_FILES ?? "").split(":").filter(Boolean);
  table([
    ["Grammar", "Method", "States", "Stringsum", "Bison", "Ratio", "Bison's automaton alone"],
    ...made.flatMap(([title, file]) => ["lalr1", "lr1"].map((method) => row(title, file, method))),
    ...given.map((file) => row(basename(file), file, "lalr1")),
  ]);
}
