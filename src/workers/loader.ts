import script from "./loader.worker.ts?worker&url";
import type { LoaderService } from "./service.ts";
import { Client } from "./threads/rpc.ts";
import { spawnWorker } from "./threads/spawn.ts";

/** The main thread's handle on the workers. */
export type Loader = Pick<Client<LoaderService>, "call">;

export function startLoader(): Loader {
  return new Client<LoaderService>(() => spawnWorker(script));
}
