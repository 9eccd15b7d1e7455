import { ViewerError } from "../../model/problem.ts";
import { showUrl } from "../url.ts";
import type { Explanation } from "./explanation.ts";

/** A failure that a server reports by its status. */
export class StatusError extends ViewerError {
  readonly status: number;

  constructor(status: number, code: string, message: string, advice?: string) {
    super(code, message, { advice });
    this.status = status;
  }
}

/**
 * The server's own reason is shown without the address, so that chunks which fail alike say so once. A refusal that
 * it calls final is never taken for absence.
 */
export function explainStatus(url: string, status: number, { detail, retry }: Partial<Explanation> = {}): StatusError {
  if ((status === 401 || status === 403) && retry !== false) {
    return new StatusError(
      status,
      status === 401 ? "unauthorized" : "access-denied",
      `Access denied (HTTP ${status}) for ${showUrl(url)}.`,
      "Check the address, and that the data is public or the signed link has not expired.",
    );
  }
  if (detail) return new StatusError(status, "http-status", `The server answered HTTP ${status}: ${detail}`);
  return new StatusError(
    status,
    "http-status",
    `The server answered HTTP ${status} for ${showUrl(url)}.`,
    "Try again later, or ask whoever hosts the data.",
  );
}

/** Whether the same request might succeed without its Range header, which may need a preflight. */
export function mayRefuseRange(error: unknown): boolean {
  if (error instanceof StatusError) return [400, 405, 406, 416, 500, 501].includes(error.status);
  return error instanceof ViewerError && error.code === "cors";
}

export function accessLapsed(url: string): ViewerError {
  return new ViewerError(
    "access-lapsed",
    `The server refuses ${showUrl(url)}, and now also files that it gave before.`,
    {
      advice: "The signed link, token or sign-in has probably expired. Renew it and open the data again.",
    },
  );
}

export function redirected(url: string): ViewerError {
  return new ViewerError("redirected", `${showUrl(url)} redirects, and your cookies or headers are not sent along.`, {
    advice: "Sign in to that server again, or open the address that it redirects to.",
  });
}

export function badHeader(name: string): ViewerError {
  return new ViewerError("bad-header", `The header "${name}" cannot be sent.`, {
    advice: "Its name must be one word, and its value one line of plain ASCII.",
  });
}

export function rangeIgnored(url: string): ViewerError {
  return new ViewerError("range-ignored", `${showUrl(url)} is large, and is sent whole when a part is asked for.`, {
    advice: "Turn on HTTP Range requests on that server, or download the data and drop it on this page.",
  });
}

export function wrongRange(url: string): ViewerError {
  return new ViewerError("range-ignored", `The server sent another part of ${showUrl(url)} than was asked for.`, {
    advice: "Serve the data with a server that follows HTTP Range requests, such as nginx.",
  });
}

export function unknownSize(url: string): ViewerError {
  return new ViewerError("range-ignored", `The server gives neither the end of ${showUrl(url)} nor its size.`, {
    advice: 'Have it send "Content-Length", or "Content-Range" with "Access-Control-Expose-Headers: Content-Range".',
  });
}

export function cutOff(url: string, cause: unknown): ViewerError {
  return new ViewerError("network", `The connection broke while ${showUrl(url)} was being read.`, {
    advice: "Check your network connection, then try again.",
    cause,
  });
}

export function stalled(url: string): ViewerError {
  return new ViewerError("network", `${new URL(url).host} stopped answering while ${showUrl(url)} was being read.`, {
    advice: "Check your network connection, then try again.",
  });
}

export function unreachable(url: string, cause: unknown): ViewerError {
  return new ViewerError("network", `Could not reach ${new URL(url).host} to read ${showUrl(url)}.`, {
    advice: "Check the address and your network connection, then try again.",
    cause,
  });
}

export function offline(url: string): ViewerError {
  return new ViewerError("offline", `This device is offline, so ${showUrl(url)} cannot be read.`, {
    advice: "Connect to the network, then try again.",
  });
}

export function mixedContent(url: string): ViewerError {
  return new ViewerError("mixed-content", `A page on https may not read ${showUrl(url)}, which is on plain http.`, {
    advice: "Use the https:// address of the data, or open the viewer over http.",
  });
}

/** A browser does not say which permission is missing, so this names each that the request needs. */
export function corsRefused(url: string, pageOrigin: string, { credentials, headers }: RequestInit): ViewerError {
  const names = Object.keys(headers ?? {}).join(", ");
  const origin =
    credentials === "include"
      ? `"Access-Control-Allow-Origin: ${pageOrigin}" (a * does not count with cookies) and "Access-Control-Allow-Credentials: true"`
      : '"Access-Control-Allow-Origin: *"';
  const preflight = names && `, and answer OPTIONS with "Access-Control-Allow-Headers: ${names}"`;
  const message = `${new URL(url).host} answers, but does not let this page read ${showUrl(url)} (CORS).`;
  return new ViewerError("cors", message, {
    advice: `Have that server send ${origin} with every answer${preflight}. Check the address too: some servers leave these out for a missing file.`,
  });
}
