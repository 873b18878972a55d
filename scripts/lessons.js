// Turns the Markdown in lessons/ into HTML, at build time. docs/teaching.md describes the syntax.
import { readdirSync, readFileSync } from "node:fs";
import MarkdownIt from "markdown-it";
import temml from "temml";

const FOLDER = new URL("../lessons/", import.meta.url);
const LESSON_FILE = /^(\d+)-(.+)\.md$/;
const LIVE_BLOCK = /^(figure|exercise) +([\w-]+)$/;

const markdown = new MarkdownIt({ typographer: true }).disable("replacements");
const { escapeHtml } = markdown.utils;

/** Adds an inline token for whatever `pattern`, which is sticky, matches. */
function addInline(type, pattern, render) {
  markdown.inline.ruler.before("escape", type, (state, silent) => {
    pattern.lastIndex = state.pos;
    const match = pattern.exec(state.src);
    if (!match) return false;
    if (!silent) state.push(type, "", 0).meta = match.groups;
    state.pos = pattern.lastIndex;
    return true;
  });
  markdown.renderer.rules[type] = (tokens, index) => render(tokens[index].meta);
}

addInline("claim", /\{\{(?<shown>.+?) = (?<command>.+?)\}\}/sy, ({ shown }) => escapeHtml(shown));

// The content security policy forbids inline styles. Temml's only adjust spacing.
addInline("math", /(?<fence>\$\$?)(?<tex>[^$]+)\k<fence>/y, ({ fence, tex }) =>
  temml.renderToString(tex, { displayMode: fence === "$$", throwOnError: true }).replace(/ style="[^"]*"/g, ""),
);

const renderCode = markdown.renderer.rules.fence;
markdown.renderer.rules.fence = (tokens, index, ...rest) =>
  tokens[index].meta ? frame(tokens[index].meta) : renderCode(tokens, index, ...rest);

function frame({ kind, name, id, title, fields }) {
  const pairs = fields.map(([field, value]) => `${field}=${encodeURIComponent(value)}`);
  const [classes, label, last] = kind === "exercise" ? ["live exercise", "Exercise", ["embed"]] : ["live", "Figure", []];
  // Firefox refuses to frame the address of the page itself, so this one has a query.
  const address = escapeHtml(`./?live#${["v=1", "edit=yes", ...pairs, ...last].join("&")}`);
  const caption = escapeHtml(`${label}: ${title}`);
  const solvedAs = kind === "exercise" ? ` data-exercise="${id}"` : "";
  return `<iframe class="${classes}"${solvedAs} loading="lazy" title="${caption}" data-name="${name}" src="${address}"></iframe>\n`;
}

/** A block is `field: value` lines, then longer values, each under a `--- field` line. */
function readBlock(kind, name, text) {
  const [header, ...sections] = text.split(/^--- +(\S+) *\n/m);
  const entries = header.split("\n").filter(Boolean).map((line) => {
    const match = /^([\w-]+): *(.*)$/.exec(line);
    if (!match) throw new Error(`${kind} ${name}: expected "field: value", found "${line}"`);
    return match.slice(1);
  });
  for (let index = 0; index < sections.length; index += 2) entries.push([sections[index], sections[index + 1].trimEnd()]);

  const required = (field) => {
    const entry = entries.find((each) => each[0] === field);
    if (!entry) throw new Error(`${kind} ${name} has no ${field}`);
    return entry[1];
  };
  const fields = entries.filter(([field]) => field !== "title" && field !== "wrong");
  const block = { kind, name, title: required("title"), fields };
  return kind === "exercise" ? { ...block, reference: required("reference"), wrong: required("wrong") } : block;
}

/** The page has its own `<h1>`, so each heading goes down a level. */
function parse(text) {
  const tokens = markdown.parse(text, {});
  for (const token of tokens) {
    if (token.type.startsWith("heading_")) token.tag = `h${Number(token.tag[1]) + 1}`;
  }
  return tokens;
}

const render = (tokens) => markdown.renderer.render(tokens, markdown.options, {});

/** What a reader sees of an inline token, but for its mathematics. */
const plain = ({ children }) =>
  children.map((child) => (child.type === "softbreak" ? " " : (child.meta?.shown ?? child.content))).join("");

/** One lesson. Its `prose` is the text that is not a claim, code or mathematics. */
export function readLesson(slug, text) {
  const tokens = parse(text);
  const [heading, title, , paragraph, summary] = tokens;
  if (heading?.tag !== "h2" || paragraph?.type !== "paragraph_open") {
    throw new Error(`the lesson ${slug} must start with "# Title" and a paragraph`);
  }

  const blocks = [];
  for (const token of tokens) {
    const match = token.type === "fence" && LIVE_BLOCK.exec(token.info.trim());
    if (match) blocks.push((token.meta = { id: `${slug}.${match[2]}`, ...readBlock(match[1], match[2], token.content) }));
  }
  const inline = (type) => tokens.flatMap((token) => token.children ?? []).filter((token) => token.type === type);
  return {
    slug,
    title: plain(title),
    summary: plain(summary),
    html: render(tokens),
    figures: blocks.filter((block) => block.kind === "figure"),
    exercises: blocks.filter((block) => block.kind === "exercise"),
    claims: inline("claim").map((token) => ({ ...token.meta })),
    prose: inline("text").map((token) => token.content).join(" "),
  };
}

/** Every lesson, in the order of the numbers in the files' names. */
export function readLessons() {
  return readdirSync(FOLDER)
    .map((file) => LESSON_FILE.exec(file))
    .filter(Boolean)
    .sort((a, b) => a[1] - b[1])
    .map(([file, , slug]) => readLesson(slug, readFileSync(new URL(file, FOLDER), "utf8")));
}

/** The card that opens beside an editor: a `<section>` for each heading. */
export function syntaxCard() {
  return readFileSync(new URL("syntax-card.md", FOLDER), "utf8")
    .split(/^(?=## )/m)
    .map((section) => `<section>\n${render(parse(section))}</section>\n`)
    .join("");
}
