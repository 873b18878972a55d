// Starts the page inside a notebook's frame, from files that are packed in the frame's own document.

/** The link's fragment, which `stringsum/_view.py` fills in. */
declare const FRAGMENT: string;

const TYPES: Record<string, string> = { js: "text/javascript", wasm: "application/wasm", css: "text/css" };

/** The `blob:` address of each file, by its name in the site. */
const addresses = new Map<string, string>();

const located = (address: string | URL) => addresses.get(String(address).replace(/^\.\/|\?.*$/g, "")) ?? address;

async function unpack({ id: name, textContent }: Element): Promise<void> {
  const letters = atob(textContent ?? "");
  const bytes = new Uint8Array(letters.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = letters.charCodeAt(at);
  const file = new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  const type = TYPES[name.split(".").pop() ?? ""];
  addresses.set(name, URL.createObjectURL(new Blob([await file.blob()], { type })));
}

/** Wears JupyterLab's theme, now and whenever it changes. Elsewhere the page follows the system's. */
function followTheme(host: HTMLElement | undefined): void {
  const follow = () => {
    const isLight = host?.dataset.jpThemeLight;
    if (isLight) document.documentElement.dataset.theme = isLight === "true" ? "light" : "dark";
  };
  follow();
  if (host) new MutationObserver(follow).observe(host, { attributeFilter: ["data-jp-theme-light"] });
}

function load(element: HTMLElement): Promise<unknown> {
  const loaded = new Promise((resolve, reject) => ((element.onload = resolve), (element.onerror = reject)));
  document.head.append(element);
  return loaded;
}

async function start(): Promise<void> {
  followTheme(window.frameElement?.ownerDocument.body);
  history.replaceState(null, "", `about:srcdoc${FRAGMENT}`);
  for (const file of document.querySelectorAll("script[type='text/plain']")) {
    await unpack(file);
    file.remove();
  }
  const fetchElsewhere = window.fetch;
  window.fetch = (address, options) => fetchElsewhere(address instanceof Request ? address : located(address), options);
  window.Worker = class extends Worker {
    constructor(address: string | URL) {
      super(located(address));
    }
  };
  await Promise.all([
    load(Object.assign(document.createElement("link"), { rel: "stylesheet", href: located("main.css") })),
    load(Object.assign(document.createElement("script"), { src: located("shim.js") })),
  ]);
  await load(Object.assign(document.createElement("script"), { type: "module", src: located("start.js") }));
}

start().catch((error) => (document.body.textContent = `The live view could not start: ${error?.message ?? "a file was refused"}`));

export {};
