import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import { isIPv6 } from "node:net";

export interface RunningServer {
  /** Such as "http://127.0.0.1:5180", with no slash at the end. */
  origin: string;
  /** Also drops the connections that are still open. */
  close(): Promise<void>;
}

/** The address of the page names every source, and a shell's `*.tif` may give thousands. */
const HEADER_BYTES = 2 ** 21;

/** To listen on every interface is not an address that a browser can go to. */
const REACHED_AT: Record<string, string> = { "0.0.0.0": "127.0.0.1", "::": "::1" };

/** Starts an HTTP server, which only this machine can reach unless a host is given. Port 0 means any free port. */
export async function listen(listener: RequestListener, port = 0, host = "127.0.0.1"): Promise<RunningServer> {
  const server = createServer({ maxHeaderSize: HEADER_BYTES }, listener).listen(port, host);
  await once(server, "listening");
  const address = server.address();
  if (address === null || typeof address === "string") throw new Error("The server has no port.");
  const name = REACHED_AT[address.address] ?? host;
  return {
    origin: `http://${isIPv6(name) ? `[${name}]` : name}:${address.port}`,
    async close() {
      server.close();
      server.closeAllConnections();
      await once(server, "close");
    },
  };
}
