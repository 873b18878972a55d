import { Handle, type Operand, decode } from "./core.js";

export type Semiring = "real" | "rational" | "log" | "viterbi" | "tropical" | "boolean" | "counting";
export type Kind = "cfg" | "fsa" | "pda" | "two-level" | "tag" | "lig" | "epda";
/** A two-level formalism is named by its controller and then its controllee. */
export type Formalism = "cfg-cfg" | "pda-cfg" | "cfg-pda" | "pda-pda" | "tag" | "lig" | "epda";
export type ReadFormat =
  | "stringsum" | "nltk" | "grammophone" | "jflap" | "att" | "ebnf" | "penn" | "json"
  | "yacc" | "antlr" | "lark" | "abnf" | "gbnf" | "dcg"
  | "foma" | "kaldi" | "htk" | "dot" | "automatarium" | "table" | "alto";
export type ExportFormat =
  | "stringsum" | "nltk" | "grammophone" | "jflap" | "att" | "json" | "latex" | "yacc" | "lark" | "gbnf" | "foma";
export type FigureFormat = "svg" | "forest" | "tikz" | "table" | "dot" | "csv";
export type Step =
  | "glct" | "slct" | "lct" | "speculate" | "right-corner" | "remove-left-recursion" | "trim" | "binarize"
  | "binarize-unshared" | "left-factor"
  | "remove-nullary" | "remove-unary" | "cnf" | "gnf" | "normalize" | "normal-form";
/** A step that takes a finite automaton and makes one. */
export type Construction =
  | "remove-epsilon" | "determinize" | "minimize" | "complete" | "push" | "reverse" | "complement" | "star";

/** A stretch of one line. Lines and columns count from 1, columns in code points. */
export interface Place {
  line: number;
  column: number;
  end_column: number;
}

/** An edit of the text that settles a doubt. Its replacements are in order and do not overlap. */
export interface Fix {
  title: string;
  replacements: { place: Place; text: string }[];
}

/** A message about the input. */
export interface Diagnostic {
  severity: "error" | "warning" | "note";
  place: Place | null;
  message: string;
  help: string | null;
  fix?: Fix;
}

/** The most that one question may take: bytes, steps, rules produced, digits, nodes of one derivation. */
export type Limits = Partial<Record<"memory" | "steps" | "rules" | "digits" | "nodes", number>>;

export interface Options {
  /** The default is the model's own, or `real`. */
  semiring?: Semiring;
  limits?: Limits;
}

/** The options of a question about a model's strings or derivations. */
export interface QuestionOptions extends Options {
  /** Asks about the intersection with this finite automaton or transducer. See also `Model.regex`. */
  automaton?: Model;
}

export interface ListOptions extends QuestionOptions {
  /** The most results to give. */
  count?: number;
}

export interface SampleOptions extends ListOptions {
  /** A whole number that makes the draws repeatable, as `--seed` does. The default is a random one. */
  seed?: number;
}

/** Each edit weighs 1e-9 unless it is set, or under `tropical` costs 1. A weight may be a text such as `"1/3"`. */
export interface RepairOptions extends ListOptions {
  insert?: number | string;
  delete?: number | string;
  replace?: number | string;
}

export interface SearchOptions extends Options {
  /** The most words in a string to try. The default is 8. */
  length?: number;
}

/** A text, which is split into the model's words, or a list that is taken word for word. */
export type Words = string | readonly string[];

export interface ReadOptions {
  /** The default is to tell it from the content. */
  format?: ReadFormat;
  /** Its extension helps to tell the format. */
  fileName?: string;
  /** What an AT&T file's fourth column is, or how a JFLAP pushdown automaton accepts. */
  reading?: "acceptor" | "transducer" | "final-state" | "empty-stack";
  /** The text of an AT&T file's symbol table, and of its outputs' if they have their own. */
  symbols?: string;
  outputSymbols?: string;
  limits?: Limits;
}

export interface DrawOptions extends Options {
  /** Draws this string's best derivation, and not the model. */
  string?: string;
  /** Draws the string's chart. */
  chart?: boolean;
  /** The default is `svg`. */
  format?: FigureFormat;
}

export interface Weight {
  /** Exact, as the command line prints it: `1/16`, `1e-500`, `inf`, `true`. */
  text: string;
  /** The nearest number. */
  value: number;
}

export interface Sum extends Weight {
  /** About words that the model lacks, how the string was split, and costs taken as written. */
  warnings: Diagnostic[];
}

export interface Derivation {
  weight: Weight;
  /** A bracketed tree, or an automaton's path or run. */
  text: string;
}

/** A derivation without its weight. The fields that do not apply to its kind of model are absent. */
export interface Sample {
  /** A bracketed tree, or an automaton's path or run. */
  text: string;
  /** The string that it derives. */
  string: string;
  /** The derived tree in brackets. */
  tree?: string;
  /** A grammar's rules in leftmost order, each as its position in the text, from 1. */
  rules?: number[];
  /** The run of a pushdown automaton or an EPDA. */
  run?: string;
  /** A TAG's elementary trees, each with the Gorn address where it is attached. */
  derivationTree?: string;
  /** A two-level model's spines, each with its control word and the controller's tree or run for it. */
  spines?: { labels: string[]; control: string }[];
  /** The path of a finite automaton. */
  path?: string;
}

export interface WeightedString {
  string: string;
  weight: Weight;
}

export interface BestStrings {
  /** Each string with its stringsum, best first. */
  strings: WeightedString[];
  /** Whether no string that is left out can have a better stringsum. */
  isCertain: boolean;
}

/** The words and the end add up to the prefix's own weight. */
export interface NextWords {
  /** Each word that can follow, with the weight of that longer prefix, best first. */
  words: { word: string; weight: Weight }[];
  /** The weight of ending here, which is the stringsum. */
  end: Weight;
  warnings: Diagnostic[];
}

export interface Surprisal {
  /** `null` is the end of the string. */
  word: string | null;
  /** `Infinity` for an impossible word. */
  bits: number;
}

export interface Expectations {
  /** The entropy of the derivations, in bits. */
  entropy: Weight;
  /** How often a derivation uses each rule on average. Positions in the text count from 1. */
  rules: { position: number; rule: string; count: Weight }[];
  warnings: Diagnostic[];
}

/** A nonterminal over the words from `start` up to `end`, counted from 0. */
export interface Constituent {
  symbol: string;
  start: number;
  end: number;
  inside: Weight;
  outside: Weight;
  /** How often a derivation has it on average. `null` if the stringsum is infinite. */
  posterior: number | null;
}

/** Its keys are those of `stringsum info --json`. */
export interface Analysis {
  /** Whether the rules of each nonterminal sum to one. */
  proper: boolean;
  /** The nonterminals whose rules do not sum to one. */
  improper: string[];
  /** Whether all derivations sum to one. `null` if the limits do not settle it. */
  consistent: boolean | null;
  /** A shortest string with two derivations, if one was found. */
  ambiguous: { string: string; trees: [string, string] } | null;
  /** No string with fewer words than this has two derivations. */
  unambiguous_below: number;
}

/** A model's sizes and properties. The keys depend on its kind, and are those of `stringsum info --json`. */
export type Info = Record<string, number | boolean | string | string[] | string[][] | null>;

export interface Comparison {
  /** The semiring that the models were compared in. */
  semiring: Semiring;
  /** The models agree on every string of fewer words than this. */
  agreeBelow: number;
  /** How many strings were weighed. */
  strings: number;
  /** A shortest string on which they differ, with its weight in each model. */
  difference: { string: string; weights: [Weight, Weight] } | null;
  /** Why the search ended early, if a limit ended it. */
  stopped: string | null;
  /** About costs that were converted or taken as written. */
  warnings: Diagnostic[];
}

export interface Exported {
  text: string;
  /** For AT&T, the symbol table. */
  symbols: string | null;
  /** What was lost or changed. */
  warnings: Diagnostic[];
}

/** What every method throws. */
export class StringsumError extends Error {
  override name = "StringsumError";

  constructor(
    message: string,
    /** Bad input, a limit passed, or a question with no answer in this semiring. */
    readonly code: "input" | "limit" | "no-answer",
    readonly diagnostics: Diagnostic[] = [],
  ) {
    super(message);
  }
}

function call<T>(work: () => T): T {
  try {
    return work();
  } catch (thrown) {
    if (typeof thrown !== "string") throw thrown;
    const { message, code, diagnostics } = JSON.parse(thrown);
    throw new StringsumError(message, code, diagnostics);
  }
}

/** Refuses anything but a string, which the wasm side would read as garbage. */
function text(value: unknown): string {
  if (typeof value !== "string") throw new StringsumError(`a string is needed, not ${typeof value}`, "input");
  return value;
}

/** A string as a question carries it. A lone surrogate has no place in JSON, so it becomes U+FFFD. */
function words(string: unknown): { text: string } | { words: string[] } {
  const whole = (part: unknown) => text(part).replace(/\p{Surrogate}/gu, "\uFFFD");
  return Array.isArray(string) ? { words: Array.from(string, whole) } : { text: whole(string) };
}

/** Reads an answer, in which each number that may be infinite is an object with the key `$number`. */
function answer<T>(source: string): T {
  return JSON.parse(source, (_, value) => (value?.$number === undefined ? value : Number(value.$number)));
}

const json = JSON.stringify;

/** A weighted grammar or automaton of any kind. It never changes. */
export class Model {
  readonly #handle: Handle;
  readonly kind: Kind;
  /** The one that its `%semiring` line names. */
  readonly semiring: Semiring | null;
  /** The warnings and notes from reading or making it. */
  readonly notes: Diagnostic[];
  /** The formats that it can be exported in. */
  readonly formats: ExportFormat[];

  private constructor(handle: Handle, notes: Diagnostic[] = []) {
    const facts = JSON.parse(handle.facts());
    this.#handle = handle;
    this.kind = facts.kind;
    this.semiring = facts.semiring;
    this.notes = [...notes, ...facts.notes];
    this.formats = facts.formats;
  }

  /** Reads a text, or a file's bytes in any of the usual encodings. */
  static read(source: string | Uint8Array, options: ReadOptions = {}): Model {
    return call(() => {
      const decoded = source instanceof Uint8Array ? JSON.parse(decode(source)) : { text: text(source) };
      return new Model(Handle.read(decoded.text, json(options)), decoded.notes);
    });
  }

  /** An automaton of the strings that match a regular expression over words, such as `the .* dog`. */
  static regex(expression: string): Model {
    return call(() => new Model(Handle.regex(text(expression))));
  }

  /** The automaton that Thompson's construction makes of an expression such as `(0+1)*01`. */
  static thompson(expression: string): Model {
    return call(() => new Model(Handle.thompson(text(expression))));
  }

  static #operand(model: unknown): Operand {
    if (!(model instanceof Model)) throw new StringsumError("a Model is needed: see Model.read", "input");
    return model.#handle.operand();
  }

  #ask<T>(name: string, string: object, { automaton, ...options }: QuestionOptions): T {
    const [question, settings] = [json({ name, ...string }), json(options)];
    const operand = automaton === undefined ? undefined : Model.#operand(automaton);
    return call(() => answer(this.#handle.ask(question, operand, settings)));
  }

  /** The words that a text is split into. */
  split(string: string, options: QuestionOptions = {}): string[] {
    return this.#ask("split", words(text(string)), options);
  }

  /** The total weight of the string's derivations. */
  stringsum(string: Words, options: QuestionOptions = {}): Sum {
    return this.#ask("sum", words(string), options);
  }

  /** The total weight of all derivations. */
  allsum(options: QuestionOptions = {}): Sum {
    return this.#ask("sum", {}, options);
  }

  /** The total weight of the strings that start with this one. */
  prefixWeight(prefix: Words, options: QuestionOptions = {}): Sum {
    return this.#ask("prefixWeight", words(prefix), options);
  }

  /** The total weight of the strings that contain this one, each counted once. */
  infixWeight(infix: Words, options: QuestionOptions = {}): Sum {
    return this.#ask("infixWeight", words(infix), options);
  }

  /** What can follow a prefix. */
  nextWords(prefix: Words, options: QuestionOptions = {}): NextWords {
    return this.#ask("nextWords", words(prefix), options);
  }

  /** Each word's surprisal given the words before it, and then the end's. The list stops at an impossible word. */
  surprisals(string: Words, options: QuestionOptions = {}): Surprisal[] {
    return this.#ask("surprisals", words(string), options);
  }

  /** The string's best derivations, by default one. */
  parse(string: Words, options: ListOptions = {}): (Derivation & Sample)[] {
    return this.#ask("parse", words(string), options);
  }

  /** The best derivations of any string, by default one. With an `automaton` this parses a lattice. */
  bestDerivations(options: ListOptions = {}): (Derivation & Sample)[] {
    return this.#ask("parse", {}, options);
  }

  /** The strings with the best stringsums, by default ten. */
  bestStrings(options: ListOptions = {}): BestStrings {
    return this.#ask("bestStrings", {}, options);
  }

  /** Random derivations, by default one, each as likely as its share of the allsum. */
  sample(options: SampleOptions = {}): Sample[] {
    const seeded: SampleOptions = { ...options, seed: options.seed ?? Math.floor(Math.random() * 2 ** 53) };
    return this.#ask("sample", {}, seeded);
  }

  /** The entropy and the expected rule counts, over the derivations of `string` or else over all derivations. */
  expectations({ string, ...options }: QuestionOptions & { string?: Words } = {}): Expectations {
    return this.#ask("expectations", string === undefined ? {} : words(string), options);
  }

  /** The constituents of the string's derivations, with their posteriors. The model must be context-free. */
  constituents(string: Words, options: QuestionOptions = {}): Constituent[] {
    return this.#ask("constituents", words(string), options);
  }

  /** The model's strings that this one is most easily edited into, by default one. */
  repairs(string: Words, options: RepairOptions = {}): WeightedString[] {
    const [insert, remove, replace] = [options.insert, options.delete, options.replace].map((weight) =>
      typeof weight === "number" ? String(weight).replace("Infinity", "inf") : weight);
    const written: RepairOptions = { ...options, insert, delete: remove, replace };
    return this.#ask("repairs", words(string), written);
  }

  /** Whether the weights are proper and consistent, and a short search for ambiguity. The model must be
   * context-free. */
  analysis(options: QuestionOptions = {}): Analysis {
    return this.#ask("analysis", {}, options);
  }

  /** A shortest string of up to `length` words that has two derivations, in any kind of model. */
  ambiguousString(options: SearchOptions & QuestionOptions = {}): string | null {
    return this.#ask("ambiguousString", {}, options);
  }

  /** The model's sizes and properties. */
  info(options: Pick<Options, "limits"> = {}): Info {
    return call(() => JSON.parse(this.#handle.info(json(options))));
  }

  /** Looks for the shortest string of up to `length` words to which the two models give different weights. */
  compare(other: Model, options: SearchOptions = {}): Comparison {
    return call(() => answer(this.#handle.compare(Model.#operand(other), json(options))));
  }

  /** The model after one step. `alphabet` has more words for `complement` and `complete`. */
  transform(step: Step | Construction, options: Options & { alphabet?: string[] } = {}): Model {
    return call(() => new Model(this.#handle.transform(text(step), json(options))));
  }

  /** The union, concatenation or product of this finite automaton and another. */
  combine(step: "union" | "concatenate" | "product", other: Model, options: Options = {}): Model {
    return call(() => new Model(this.#handle.combine(text(step), Model.#operand(other), json(options))));
  }

  /** A regular expression for this finite automaton's strings, without their weights. */
  toRegex(options: Pick<Options, "limits"> = {}): string {
    return call(() => this.#handle.expression(json(options)));
  }

  /** The model in a tree-adjoining formalism, with one derivation of the same weight for each of its own. */
  convert(to: Formalism, options: Options = {}): Model {
    return call(() => new Model(this.#handle.convert(text(to), json(options))));
  }

  /** The intersection with a finite automaton or transducer, which may have ε-arcs. If one has costs and the
   * other probabilities, the costs are converted, and the result's `notes` say so. */
  intersect(automaton: Model, options: Options = {}): Model {
    return call(() => new Model(this.#handle.intersect(Model.#operand(automaton), json(options))));
  }

  /** A `%semiring tropical` model with each cost c turned into the weight e^−c. Any other is unchanged. */
  costsToProbabilities(): Model {
    return call(() => new Model(this.#handle.probabilities()));
  }

  /** The model in one of its `formats`. Under `tropical` its weights are taken for costs. */
  export(format: ExportFormat, options: Pick<Options, "semiring"> = {}): Exported {
    return call(() => JSON.parse(this.#handle.write(text(format), json(options))));
  }

  /** A figure, as the content of a file. */
  draw(options: DrawOptions = {}): string {
    return call(() => this.#handle.draw(json(options)));
  }

  /** The model in Stringsum's text format. */
  toString(): string {
    return this.#handle.text();
  }

  /** Gives back its memory now, and not when it is collected. It cannot be used again. */
  free(): void {
    this.#handle.free();
  }
}
