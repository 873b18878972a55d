// Packs the site in dist/ into one document, which the Python package's `show` puts in a frame. It needs no server, so it
// works wherever the notebook's kernel runs, and in a saved notebook.
import { cpSync, mkdirSync, readFileSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";

const folder = "bindings/python/stringsum/view";
const find = (pattern) => readdirSync("dist").find((name) => pattern.test(name));
const bundled = async (entry, options) => (await build({ entryPoints: [entry], bundle: true, minify: true, write: false, ...options })).outputFiles[0].text;

// The fonts of the rarer alphabets are left to the system, which keeps each notebook's cell smaller.
const rareFonts = {
  name: "rare-fonts",
  setup: ({ onResolve }) => onResolve({ filter: /-(cyrillic|vietnamese|\w+-ext)-.*\.woff2$/ }, () => ({ path: "data:,", external: true })),
};
const style = await bundled(`dist/${find(/^main-.*\.css$/)}`, { loader: { ".woff2": "dataurl", ".svg": "dataurl" }, plugins: [rareFonts] });
const { syntax } = JSON.parse(readFileSync("dist/lessons.json", "utf8"));
const own = (name, found = name) => [name, readFileSync(`dist/${found}`)];

const files = [
  own(find(/^page-.*\.wasm$/)),
  own("engine_bg.wasm"),
  own("shim.js", find(/^shim-.*\.js$/)),
  ["start.js", await bundled(`dist/${find(/^start-[0-9a-f]+\.js$/)}`, { format: "esm" })],
  // A document that is opened from a file cannot start a module as a worker, so this is one plain script.
  ["start-worker.js", await bundled("dist/start-worker.js", { format: "iife", define: { "import.meta.url": "location.href" } })],
  ["lessons.json", JSON.stringify({ lessons: [], syntax })],
  // There is no whole site for the link under the figure to open.
  ["main.css", `${style} .embed-foot a { display: none }`],
];
const packed = files.map(([name, content]) => `<script type=text/plain id=${name}>${gzipSync(content, { level: 9 }).toString("base64")}</script>`);

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
cpSync("dist/licences", folder, { recursive: true });
writeFileSync(`${folder}/page.html`, `<!doctype html>
<html lang=en><meta charset=utf-8><meta name=color-scheme content="light dark"><title>Stringsum</title>
<body><div id=loading></div>
${packed.join("\n")}
<script>const FRAGMENT = "{fragment}";${await bundled("bindings/python/view/loader.ts", { target: "es2022" })}</script>
`);
