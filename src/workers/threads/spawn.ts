/**
 * A sandboxed frame has no origin, and so may start no worker from the site's address. It may from a blob, which then
 * imports the script. Messages that come meanwhile are kept for it.
 */
const relay = (url: string) => `
  const early = [];
  const keep = ({ data }) => early.push(data);
  addEventListener("message", keep);
  import(${JSON.stringify(url)}).then(() => {
    removeEventListener("message", keep);
    for (const data of early) dispatchEvent(new MessageEvent("message", { data }));
  }, reportError);`;

/** Starts the worker whose script was imported with `?worker&url`. */
export function spawnWorker(script: string): Worker {
  const { href, origin } = new URL(script, import.meta.url);
  if (origin === self.origin) return new Worker(href, { type: "module" });
  return new Worker(URL.createObjectURL(new Blob([relay(href)], { type: "text/javascript" })));
}
