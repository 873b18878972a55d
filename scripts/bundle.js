// Bundles the shims, the style sheets, the lessons and the manual into web/generated, where index.html finds them.
import { copyFile, mkdir, readFile, rm, writeFile } from "node:fs/promises";
import { build } from "esbuild";
import subsetFont from "subset-font";
import { readLessons, syntaxCard } from "./lessons.js";
import { writeManual } from "./manual.js";

const outdir = "web/generated";
const common = { outdir, bundle: true, minify: true, target: ["chrome123", "firefox128", "safari17.5"] };

// CodeMirror's styles go in a <style> element, which a strict content security policy forbids, unless
// the editor is in a shadow root. This has it take that other way everywhere.
const adoptedStyles = {
  name: "adopted-styles",
  setup({ onLoad }) {
    onLoad({ filter: /style-mod\.js$/ }, async ({ path }) => {
      const [source, test] = [await readFile(path, "utf8"), "!root.head && "];
      if (!source.includes(test)) throw new Error(`${path} no longer has “${test}”`);
      return { contents: source.replace(test, "") };
    });
  },
};

// A first visit fetches these fonts, so they lose the weights that no style uses, and the editor's font its ligatures.
const lighterFonts = {
  name: "lighter-fonts",
  setup({ onLoad }) {
    const everyCharacter = String.fromCodePoint(...Array.from({ length: 0x2300 }, (_, code) => code), 0xfffd);
    onLoad({ filter: /-(latin|greek)-wght-normal\.woff2$/ }, async ({ path }) => {
      const options = { targetFormat: "woff2", variationAxes: { wght: { min: 400, max: 700 } }, noLayoutClosure: path.includes("jetbrains") };
      return { contents: await subsetFont(await readFile(path), everyCharacter, options), loader: "file" };
    });
  },
};

await rm(outdir, { recursive: true, force: true });
await build({ ...common, entryPoints: ["web/shim/shim.ts"], globalName: "StringsumShim", plugins: [adoptedStyles] });
await build({ ...common, entryPoints: ["style/main.css"], loader: { ".woff2": "file", ".svg": "file" }, assetNames: "assets/[name]-[hash]", plugins: [lighterFonts] });

writeManual(`${outdir}/manual`);
await build({ ...common, entryPoints: ["style/manual.css"], outdir: `${outdir}/manual` });

const lessons = readLessons().map(({ slug, title, summary, html, exercises }) => ({ slug, title, summary, html, exercises: exercises.map(({ id }) => id) }));
await writeFile(`${outdir}/lessons.json`, JSON.stringify({ lessons, syntax: syntaxCard() }));

// These licences ask to travel with every copy.
await mkdir(`${outdir}/licences`);
for (const [name, from] of [
  ["inter", "@fontsource-variable/inter"],
  ["jetbrains-mono", "@fontsource-variable/jetbrains-mono"],
  ["codemirror", "@codemirror/view"],
]) {
  await copyFile(`node_modules/${from}/LICENSE`, `${outdir}/licences/${name}.txt`);
}
