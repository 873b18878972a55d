// Turns the README and docs/ into the site's manual, at build time.
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { posix } from "node:path";
import MarkdownIt from "markdown-it";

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

/** The tour and the README, and then each task of the README's table with its pages. Every page must be in one. */
function contents(pages) {
  const rows = readFileSync("README.md", "utf8").split("## Manual")[1].matchAll(/^\| ([^|]+) \|(.*docs\/.*)/gm);
  const names = (links) => Array.from(links.matchAll(/docs\/([\w-]+)\.md/g), ([, name]) => name);
  const tasks = [["Begin", ["tour", "index"]], ...Array.from(rows, ([, task, links]) => [task, names(links)])];
  const unlisted = pages.find(({ name }) => !tasks.some(([, listed]) => listed.includes(name)));
  if (unlisted) throw new Error(`the README's table lacks docs/${unlisted.name}.md`);
  return tasks.map(([task, listed]) => [task, listed.map((name) => pages.find((page) => page.name === name))]);
}

export function writeManual(folder) {
  const paths = ["README.md", ...readdirSync("docs").sort().map((file) => `docs/${file}`)].filter(pageOf);
  const pages = paths.map(readPage);
  const tasks = contents(pages);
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
<nav aria-label="Manual"><a href="../">← Open Stringsum</a>${tasks.map(([task, listed]) => `<strong>${escapeHtml(task)}</strong>${listed.map(link).join("")}`).join("")}</nav>
</html>
`);
  }
}
