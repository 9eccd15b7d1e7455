import { ViewerError } from "../model/problem.ts";
import { showUrl } from "./url.ts";

export function explainStatus(url: string, status: number): ViewerError {
  if (status === 401 || status === 403) {
    return new ViewerError(
      status === 401 ? "unauthorized" : "access-denied",
      `Access denied (HTTP ${status}) for ${showUrl(url)}.`,
      {
        advice: "Check the address, and that the data is public or the signed link has not expired.",
      },
    );
  }
  return new ViewerError("http-status", `The server answered HTTP ${status} for ${showUrl(url)}.`, {
    advice: "Try again later, or ask whoever hosts the data.",
  });
}

/** A request whose answer stays unread needs no permission, so it succeeds just when the server is there. */
async function isReachable(url: string, signal: AbortSignal | undefined): Promise<boolean> {
  try {
    await fetch(url, { method: "HEAD", mode: "no-cors", credentials: "omit", signal });
    return true;
  } catch {
    return false;
  }
}

/** A browser reports every failure to connect alike; this tells the causes apart. */
export async function explainNetworkFailure(url: string, cause: unknown, signal?: AbortSignal): Promise<ViewerError> {
  const { protocol, host, hostname } = new URL(url);
  const page = typeof location === "undefined" ? undefined : location;
  if (page?.protocol === "https:" && protocol === "http:" && !/^(localhost|127\.|\[::1\])/.test(hostname)) {
    return new ViewerError("mixed-content", `A page on https may not read ${showUrl(url)}, which is on plain http.`, {
      advice: "Use the https:// address of the data, or open the viewer over http.",
      cause,
    });
  }
  if (page && page.origin !== new URL(url).origin && (await isReachable(url, signal))) {
    return new ViewerError("cors", `${host} answers, but does not let this page read ${showUrl(url)} (CORS).`, {
      advice:
        'Have that server send the header "Access-Control-Allow-Origin: *" with every answer, and allow the Range header. Check the address too: some servers leave the header out for a missing file.',
      cause,
    });
  }
  return new ViewerError("network", `Could not reach ${host} to read ${showUrl(url)}.`, {
    advice: "Check the address and your network connection, then try again.",
    cause,
  });
}
