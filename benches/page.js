// Measures the page's download size, and how soon it responds to a keystroke.
import { readFileSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { DATA, countedSentences, gumSentences, ms, table } from "./jobs.js";
import { language } from "./tables.js";

/** Selectors that match once the figures that follow each key are in the page, and once every panel is. */
const [FIGURES, EVERY_PANEL] = ['#stage[data-figures="fresh"]', ".working[hidden]"];

/**
 * Presses a key at the end of a text box. Returns the seconds until the selector `followed` matches again, and until the
 * page is painted.
 */
async function keystroke(bench, key, followed, box = "String") {
  await bench.role("textbox", box).focus();
  await bench.page.keyboard.press("Control+End");
  await bench.page.evaluate((followed) => {
    window.timing = new Promise((resolve) => {
      addEventListener("keydown", ({ timeStamp }) => {
        let hasBegun = false;
        const watcher = new MutationObserver(() => {
          hasBegun ||= !document.querySelector(followed);
          if (!hasBegun || !document.querySelector(followed)) return;
          watcher.disconnect();
          const since = () => (performance.now() - timeStamp) / 1000;
          const inserted = since();
          requestAnimationFrame(() => setTimeout(() => resolve([inserted, since()])));
        });
        watcher.observe(document.body, { attributeFilter: ["data-figures", "hidden"], subtree: true });
      }, { once: true });
    });
  }, followed);
  await bench.page.keyboard.press(key);
  const seconds = await bench.page.evaluate(() => window.timing);
  await bench.settled();
  return seconds;
}

/** The median time of typing the string's last character. */
async function lastKey(bench, string, followed = FIGURES) {
  const seconds = [];
  for (let run = 0; run < 5; run++) {
    await bench.fill("String", string.slice(0, -1));
    seconds.push(await keystroke(bench, string.at(-1), followed));
  }
  return seconds.sort((a, b) => a[0] - b[0])[2];
}

/** The median time of a key that lengthens a word in the last rule of a programming language's grammar. */
async function keyInTables(bench) {
  await bench.openFile(language(56));
  await bench.click("tab", "Tables");
  await bench.role("group", "As written").getByRole("button", { name: /LALR/ }).click();
  await bench.fill("String", "NAME = NUMBER ;");
  await bench.role("textbox", "Grammar").press("Control+End");
  await bench.page.keyboard.type("\nprimary -> word");
  await bench.settled();
  const seconds = [];
  for (const key of "abcde") seconds.push(await keystroke(bench, key, FIGURES, "Grammar"));
  return seconds.sort((a, b) => a[0] - b[0])[2];
}

const both = ([inserted, painted]) => `${ms(inserted)}; painted at ${ms(painted)}`;

async function longestTask(bench) {
  await bench.openFile(join(DATA, "commandtalk.cfg"));
  await bench.page.waitForTimeout(3000);
  await bench.page.evaluate(() => {
    window.longest = 0;
    const note = (task) => (window.longest = Math.max(window.longest, task.duration));
    new PerformanceObserver((tasks) => tasks.getEntries().forEach(note)).observe({ type: "longtask" });
  });
  await bench.fill("String", "");
  await bench.role("textbox", "String").pressSequentially(countedSentences("commandtalk_sentences.txt")[0], { delay: 120 });
  await bench.role("textbox", "Grammar").focus();
  await bench.page.keyboard.press("Control+End");
  await bench.page.keyboard.type("\nEXTRA -> 'one' 'more'", { delay: 120 });
  await bench.settled();
  await bench.page.waitForTimeout(1500);
  const longest = await bench.page.evaluate(() => window.longest);
  return longest ? ms(longest / 1000) : "under 50 ms";
}

function gzipped(names) {
  const bytes = names.reduce((sum, name) => sum + gzipSync(readFileSync(join("dist", name)), { level: 9 }).length, 0);
  return `${(bytes / 1e6).toFixed(3)} MB`;
}

async function firstVisit(site) {
  site.served.clear();
  await site.visit({}, () => {});
  return gzipped([...site.served]);
}

export async function page(site) {
  const code = readdirSync("dist", { recursive: true }).filter((name) => /\.(wasm|js|css|html)$/.test(name));
  const rows = [["Fetched until every panel of the first example is in, gzipped", await firstVisit(site)], ["All code, gzipped", gzipped(code)]];
  await site.visit({}, async (bench) => {
    const examples = [];
    for (const name of await bench.page.locator("#examples .gallery button b").allTextContents()) {
      await bench.example(name);
      const string = await bench.role("textbox", "String").inputValue();
      if (string) examples.push([await lastKey(bench, string), name]);
    }
    examples.sort((a, b) => a[0][0] - b[0][0]);
    rows.push(["Key to figure: the median example", both(examples[examples.length >> 1][0])]);
    rows.push([`Key to figure: the slowest example, “${examples.at(-1)[1]}”`, both(examples.at(-1)[0])]);
  });
  await site.visit({}, async (bench) => {
    await bench.openFile(join(DATA, "gum.pcfg"));
    const string = gumSentences().find((sentence) => sentence.split(" ").length === 25);
    rows.push(["Key to figure: GUM, 25 words", both(await lastKey(bench, string))]);
    rows.push(["Key to every panel: GUM, 25 words", both(await lastKey(bench, string, EVERY_PANEL))]);
  });
  await site.visit({}, async (bench) => {
    await bench.openFile(join(DATA, "xtag.tag"));
    const string = countedSentences("xtag_sentences.txt").find((sentence) => sentence.startsWith("John will continue"));
    rows.push(["Key to figure: XTAG, 12 words", both(await lastKey(bench, string))]);
  });
  await site.visit({}, async (bench) => rows.push(["Key to tables and all ten verdicts: 503 rules", both(await keyInTables(bench))]));
  await site.visit({}, async (bench) => rows.push(["Longest task while typing, with CommandTalk", await longestTask(bench)]));
  table([["The page", "Measured"], ...rows]);
}
