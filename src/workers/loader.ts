import { Client } from "./rpc.ts";
import type { LoaderService } from "./service.ts";

/** The main thread's handle on the workers. */
export type Loader = Pick<Client<LoaderService>, "call">;

export function startLoader(): Loader {
  return new Client<LoaderService>(
    () => new Worker(new URL("./loader.worker.ts", import.meta.url), { type: "module" }),
  );
}
