/** A browser reports every request that gets no readable answer alike. This tells the causes apart. */

export type Cause = "cors" | "mixed-content" | "offline" | "unreachable" | "dropped";

function succeeds(url: string, init: RequestInit): Promise<boolean> {
  return fetch(url, { ...init, method: "HEAD", cache: "no-store" }).then(
    () => true,
    () => false,
  );
}

export function isMixedContent(url: string, pageOrigin: string): boolean {
  const { protocol, hostname } = new URL(url);
  const isLoopback = /^((.+\.)?localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
  return pageOrigin.startsWith("https:") && protocol === "http:" && !isLoopback;
}

/** Outside a browser there is no page, and so nothing to be permitted. */
export function pageOrigin(): string {
  return typeof location === "undefined" ? "" : location.origin;
}

export async function diagnose(url: string, init: RequestInit): Promise<Cause> {
  const page = pageOrigin();
  if (isMixedContent(url, page)) return "mixed-content";
  if (page && page !== new URL(url).origin) {
    const [isPermitted, isThere] = await Promise.all([
      succeeds(url, init),
      // A request whose answer stays unread needs no permission, so it succeeds just when the server is there.
      succeeds(url, { mode: "no-cors", credentials: "omit", signal: init.signal }),
    ]);
    if (isPermitted) return "dropped";
    if (isThere) return "cors";
  }
  // This comes last, since a server on the same machine answers without a network.
  return globalThis.navigator?.onLine === false ? "offline" : "unreachable";
}
