// All that the page keeps in local storage, as one file to download and to open again. docs/links.md describes it.

import { download } from "./pictures";

const KEPT = /^stringsum\.v1\.(work|solved)\./;
const SOLVED = "stringsum.v1.solved.";

export function downloadWork(): void {
  const items = Object.fromEntries(Object.entries(localStorage).filter(([key]) => KEPT.test(key)));
  download("stringsum-work.json", JSON.stringify({ "stringsum-work": 1, items }));
}

/** Adds a downloaded file's items to the storage, and returns how many pieces of work it has. Throws if it cannot. */
export function restoreWork(text: string): number {
  const file = JSON.parse(text) as { "stringsum-work": unknown; items: Record<string, unknown> };
  if (file["stringsum-work"] !== 1) throw new Error("the file is from a newer release");
  const items = Object.entries(file.items).filter(([key]) => KEPT.test(key));
  for (const [key, value] of items) {
    if (typeof value !== "string") throw new Error("the file is damaged");
    if (localStorage.getItem(key) === null) localStorage.setItem(key, value);
  }
  return items.filter(([key]) => !key.startsWith(SOLVED)).length;
}

let hasAsked = false;

/** Asks the browser, once, not to clear the storage. It may refuse, and then nothing changes. */
export function askToPersist(): void {
  if (!hasAsked && window.top === window) navigator.storage?.persist?.().catch(() => {});
  hasAsked = true;
}

/** If this page is an exercise in a lesson, remembers that it is solved. Throws if the storage is full or closed. */
export function markSolved(): void {
  const exercise = (window.frameElement as HTMLElement | null)?.dataset.exercise;
  if (exercise) localStorage.setItem(SOLVED + exercise, "yes");
}
