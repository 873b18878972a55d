// The JavaScript that the page's wasm calls.

export { Editor } from "./editor";
export { download, toPng, toSvg } from "./pictures";
export { askToPersist, downloadWork, markSolved, restoreWork } from "./work";

/** If this page is in a lesson's iframe, keeps the iframe as tall as the page's content. */
export function fitFrame(): void {
  const frame = window.frameElement as HTMLElement | null;
  if (!frame?.classList.contains("live")) return;
  document.documentElement.dataset.inLesson = "";
  new ResizeObserver(() => (frame.style.height = `${document.body.offsetHeight}px`)).observe(document.body);
}

document.documentElement.toggleAttribute("data-framed", window.top !== window);

let isKept = false;

/**
 * Has the service worker fetch the whole site, a moment after the first call, so that the first figure need not share
 * the network. Where the browser has no service workers, the site simply needs the network.
 */
export function keepOffline(): void {
  if (!isKept && window.top === window) setTimeout(() => navigator.serviceWorker?.register("offline.js").catch(() => {}), 1000);
  isKept = true;
}

let engine: Promise<WebAssembly.Module> | undefined;

/** Fetches and compiles the engine's wasm once. It does not stream, since that needs the host to send the right type. */
export function compileEngine(address: string): Promise<WebAssembly.Module> {
  engine ??= fetch(address).then(async (response) => WebAssembly.compile(await response.arrayBuffer()));
  engine.catch(() => (engine = undefined));
  return engine;
}
