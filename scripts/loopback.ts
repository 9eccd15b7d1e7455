import { once } from "node:events";
import { createServer, type IncomingMessage, type RequestListener, type ServerResponse } from "node:http";

export interface LoopbackServer {
  /** Such as "http://127.0.0.1:5180", with no slash at the end. */
  origin: string;
  /** Also drops the connections that are still open. */
  close(): Promise<void>;
}

const HOST = "127.0.0.1";

/** Starts an HTTP server that only this machine can reach. Port 0 means any free port. */
export async function listen(listener: RequestListener, port = 0): Promise<LoopbackServer> {
  const server = createServer(listener).listen(port, HOST);
  await once(server, "listening");
  const address = server.address();
  if (address === null || typeof address === "string") throw new Error("The server has no port.");
  return {
    origin: `http://${HOST}:${address.port}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}

/** Lets a page on any origin read the response. Returns true when the request was a preflight, now answered. */
export function allowCors(request: IncomingMessage, response: ServerResponse): boolean {
  response.setHeader("Access-Control-Allow-Origin", "*");
  response.setHeader("Access-Control-Expose-Headers", "*");
  if (request.method !== "OPTIONS") return false;
  response.writeHead(204, { "Access-Control-Allow-Headers": "*", "Access-Control-Allow-Methods": "GET, HEAD" }).end();
  return true;
}

/** Escapes each segment of a path for use in a URL. */
export function encodePath(path: string): string {
  return path.split("/").map(encodeURIComponent).join("/");
}
