// Runs after Trunk. It moves Trunk's inline script into a file, for the sake of content security
// policies, names the release by its content, and writes the scripts of the workers.
import { createHash } from "node:crypto";
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const at = (name) => join(process.env.TRUNK_STAGING_DIR, name);
const files = () => readdirSync(at("."), { recursive: true }).filter((name) => statSync(at(name)).isFile()).sort();
const hash = files().reduce((sum, name) => sum.update(readFileSync(at(name))), createHash("sha256"));
const release = hash.digest("hex").slice(0, 16);

const html = readFileSync(at("index.html"), "utf8");
const [element, start] = /<script type="module"[^>]*>(\s*import init.*?)<\/script>/s.exec(html);
writeFileSync(at(`start-${release}.js`), start);
const script = `<script type="module" src="./start-${release}.js"></script>`;
writeFileSync(at("index.html"), html.replace(element, script).replace("<html", `<html data-release="${release}"`));

// A worker's first message says which wasm file it runs, and brings that compiled. A failure to start becomes an
// `error` event, which the page would otherwise never hear of.
const glue = files().find((name) => /^page-.*\.js$/.test(name));
writeFileSync(at("start-worker.js"), `onmessage = ({ data: [hasEngine, module_or_path] }) => {
  const glue = import(hasEngine ? "./engine.js?${release}" : "./${glue}");
  glue.then(({ default: init }) => init({ module_or_path })).catch(reportError);
};\n`);

await build({
  entryPoints: ["web/shim/offline.ts"],
  outfile: at("offline.js"),
  minify: true,
  bundle: true,
  define: { RELEASE: JSON.stringify(release), FILES: JSON.stringify(files().map((name) => name.replaceAll("\\", "/"))) },
});
