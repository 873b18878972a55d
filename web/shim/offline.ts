// The service worker. It caches a whole release, so that the site works offline after one visit.
//
// The page itself comes from the network if it can, so a reload brings the newest release. Every other
// file names its release, in its name or its query. The release before is kept for tabs still open.

declare const RELEASE: string;
declare const FILES: string[];

interface WorkerEvent extends Event {
  request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

const worker = self as unknown as {
  addEventListener(name: string, listener: (event: WorkerEvent) => void): void;
  skipWaiting(): Promise<void>;
  clients: { claim(): Promise<void> };
};

const PATIENCE_MS = 4000;
const home = new URL(".", location.href).href;
/** The name of a release's cache. It includes the site's address, since several sites may share an origin. */
const cacheName = (release: string): string => `stringsum ${home} ${release}`;

async function install(): Promise<void> {
  const cache = await caches.open(cacheName(RELEASE));
  await cache.addAll(FILES.map((name) => new Request(name, { cache: "no-cache" })));
  await worker.skipWaiting();
}

async function activate(): Promise<void> {
  const older = (await caches.keys()).filter((name) => name.startsWith(cacheName("")) && name !== cacheName(RELEASE));
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await worker.clients.claim();
}

async function page(request: Request): Promise<Response> {
  const fresh = fetch(request);
  const late = new Promise<undefined>((resolve) => setTimeout(resolve, PATIENCE_MS));
  const response = await Promise.race([fresh.catch(() => undefined), late]);
  if (response && response.status < 400) return response;
  const kept = await caches.match(`${home}index.html`, { cacheName: cacheName(RELEASE) });
  // The host may have redirected the cached request. A navigation rejects such a response, so it is copied.
  return kept ? new Response(kept.body, kept) : fresh;
}

async function file(request: Request, path: string, release: string): Promise<Response> {
  const options = { ignoreVary: true, ...(release && { cacheName: cacheName(release) }) };
  return (await caches.match(path, options)) ?? fetch(request);
}

worker.addEventListener("install", (event) => event.waitUntil(install()));
worker.addEventListener("activate", (event) => event.waitUntil(activate()));
worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const { origin, pathname, search } = new URL(request.url);
  const path = origin + pathname;
  if (request.method !== "GET" || !path.startsWith(home)) return;
  if (request.mode !== "navigate") event.respondWith(file(request, path, search.slice(1)));
  else if (path === home || path === `${home}index.html`) event.respondWith(page(request));
  else event.respondWith(fetch(request).catch(() => file(request, path, RELEASE)));
});

export {};
