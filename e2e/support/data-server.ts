import type { IncomingMessage, ServerResponse } from "node:http";
import { allowCors, encodePath, listen } from "../../scripts/loopback.ts";
import type { Files } from "../../scripts/zarr/write.ts";

export interface LoggedRequest {
  method: string;
  /** Decoded and without a leading slash, like a key of `files`. */
  path: string;
  /** The Range header. */
  range: string | undefined;
}

/** Returns true when it has answered the request itself. The CORS headers are already set, and may be removed. */
export type Interceptor = (path: string, request: IncomingMessage, response: ServerResponse) => unknown;

export interface DataServer {
  readonly files: Files;
  /** Every request but CORS preflights, in order of arrival. */
  readonly requests: LoggedRequest[];
  /** Requests neither answered nor cancelled. A browser opens at most six connections to one HTTP/1.1 server. */
  inFlight: number;
  peakInFlight: number;
  url(path?: string): string;
  /** Interceptors run in the order they were added. Returns a function that removes this one. */
  intercept(interceptor: Interceptor): () => void;
  /** Stalls the requests whose path matches, until the function it returns is called. */
  hold(pattern: RegExp): () => void;
  /** Rethrows the first error of an interceptor, which would otherwise pass for a server fault. */
  close(): Promise<void>;
}

/** Serves files from memory as object storage does: on an origin of its own, with CORS and ranges. */
export async function startDataServer(): Promise<DataServer> {
  const interceptors = new Set<Interceptor>();
  const errors: unknown[] = [];

  async function answer(request: IncomingMessage, response: ServerResponse): Promise<void> {
    response.setHeader("Cache-Control", "no-store");
    if (allowCors(request, response)) return;

    const [target = ""] = (request.url ?? "").split("?");
    const path = decodeURIComponent(target.slice(1));
    data.requests.push({ method: request.method ?? "GET", path, range: request.headers.range });
    data.peakInFlight = Math.max(data.peakInFlight, ++data.inFlight);
    response.once("close", () => data.inFlight--);

    for (const interceptor of interceptors) {
      if ((await interceptor(path, request, response)) === true) return;
    }
    sendFile(response, data.files.get(path), request.headers.range);
  }

  const server = await listen((request, response) => {
    answer(request, response).catch((error) => {
      errors.push(error);
      response.destroy();
    });
  });

  const data: DataServer = {
    files: new Map(),
    requests: [],
    inFlight: 0,
    peakInFlight: 0,
    url: (path = "") => `${server.origin}/${encodePath(path)}`,
    intercept(interceptor) {
      interceptors.add(interceptor);
      return () => void interceptors.delete(interceptor);
    },
    hold(pattern) {
      let release = () => {};
      const released = new Promise<void>((resolve) => {
        release = resolve;
      });
      data.intercept((path) => path.search(pattern) >= 0 && released);
      return release;
    },
    async close() {
      await server.close();
      if (errors.length > 0) throw errors[0];
    },
  };
  return data;
}

function sendFile(response: ServerResponse, bytes: Uint8Array | undefined, rangeHeader: string | undefined): void {
  if (!bytes) {
    response.writeHead(404).end();
    return;
  }
  response.setHeader("Accept-Ranges", "bytes");
  const range = parseRange(rangeHeader, bytes.length);
  if (!range) {
    response.writeHead(200, { "Content-Length": bytes.length }).end(bytes);
  } else if (range.start >= range.end) {
    response.writeHead(416, { "Content-Range": `bytes */${bytes.length}` }).end();
  } else {
    const { start, end } = range;
    response.setHeader("Content-Range", `bytes ${start}-${end - 1}/${bytes.length}`);
    response.writeHead(206, { "Content-Length": end - start }).end(bytes.subarray(start, end));
  }
}

/** The half-open range that a header asks for. Anything but a single range is ignored, as HTTP allows. */
function parseRange(header: string | undefined, size: number): { start: number; end: number } | undefined {
  const [, first, last] = header?.match(/^bytes=(\d*)-(\d*)$/) ?? [];
  if (first) return { start: Number(first), end: last ? Math.min(Number(last) + 1, size) : size };
  if (last) return { start: Math.max(size - Number(last), 0), end: size };
  return undefined;
}
