// Turns the README and docs/ into the site's manual, at build time.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import MarkdownIt from "markdown-it";

/** The pages that a reader of the site most likely wants, in order. The others follow by name. */
const FIRST = ["index", "page", "text-format", "automata", "transforms", "parse-tables", "teaching", "links", "hosting", "command-line"];

const markdown = new MarkdownIt({ html: true });
const { escapeHtml } = markdown.utils;

const pageOf = (path) => (path === "README.md" ? "index" : /^docs\/([\w-]+)\.md$/.exec(path)?.[1]);

/** A heading's anchor, as GitHub makes it, so that links work in both places. */
const anchor = (text) => text.toLowerCase().replace(/[^\p{L}\p{N}\s_-]/gu, "").replace(/\s/g, "-");

/** Where an address in the file at `path` leads within the manual, or `undefined` if that is to the source code. */
function moved(address, path) {
  if (/^([a-z]+:|#)/.test(address)) return address;
  const [file, hash] = address.split("#");
  const target = posix.join(posix.dirname(path), file);
  if (!existsSync(target)) throw new Error(`${path} links to ${address}, which does not exist`);
  if (target.startsWith("docs/pictures/")) return target.slice("docs/".length);
  return pageOf(target) && `${pageOf(target)}.html${hash ? `#${hash}` : ""}`;
}

function readPage(path) {
  const tokens = markdown.parse(readFileSync(path, "utf8"), {});
  for (const [index, token] of tokens.entries()) {
    if (token.type === "heading_open") token.attrSet("id", anchor(tokens[index + 1].content));
    // The content security policy forbids inline styles, which only align a table's columns.
    if (token.attrs) token.attrs = token.attrs.filter(([name]) => name !== "style");
    for (const child of token.children ?? []) {
      const name = { link_open: "href", image: "src" }[child.type];
      const address = name && moved(child.attrGet(name), path);
      if (address) child.attrSet(name, address);
      else if (name) child.attrs = [];
    }
  }
  const html = markdown.renderer.render(tokens, markdown.options, {}).replace(/<(pre|table)>/g, '<$1 tabindex="0">');
  return { name: pageOf(path), title: tokens.find((token) => token.type === "inline").content, html };
}

export function writeManual(folder) {
  const rank = ({ name }) => (FIRST.includes(name) ? FIRST.indexOf(name) : FIRST.length);
  const paths = ["README.md", ...readdirSync("docs").sort().map((file) => `docs/${file}`)].filter(pageOf);
  const pages = paths.map(readPage).sort((a, b) => rank(a) - rank(b));
  mkdirSync(folder, { recursive: true });
  cpSync("docs/pictures", `${folder}/pictures`, { recursive: true });
  for (const page of pages) {
    const link = ({ name, title }) => `<a href="${name}.html"${name === page.name ? ' aria-current="page"' : ""}>${escapeHtml(title)}</a>`;
    writeFileSync(`${folder}/${page.name}.html`, `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${escapeHtml(page.title)} · Stringsum manual</title>
<link rel="stylesheet" href="manual.css">
<main>${page.html}</main>
<nav aria-label="Manual"><a href="../">← Open Stringsum</a>${pages.map(link).join("")}</nav>
</html>
`);
  }
}
