// `make bench`. Arguments choose among the parts: ratios, questions, adjoining, automata, tables, training, growth and page.
import { existsSync } from "node:fs";
import { cpus } from "node:os";
import { Site } from "../tests/browser/site.js";
import { adjoining } from "./adjoining.js";
import { automata } from "./automata.js";
import { growth } from "./growth.js";
import { DATA } from "./jobs.js";
import { page } from "./page.js";
import { questions } from "./questions.js";
import { ratios } from "./ratios.js";
import { tables } from "./tables.js";
import { training } from "./training.js";

const parts = { ratios, questions, adjoining, automata, tables, training, growth, page };
if (existsSync(DATA)) {
  const site = await Site.start();
  console.log(`${cpus()[0].model}, ${cpus().length} cores, Chromium ${site.browser.version()}\n`);
  try {
    for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) await parts[name](site);
  } finally {
    await site.stop();
  }
} else {
  console.log(`Skipped: ${DATA} is not there. docs/development.md says what it holds.`);
}
