/** The servers of tests and benchmarks are made of the same parts as the command's. */

export { encodePath } from "../src/cli/http/files.ts";
export { allowCors } from "../src/cli/http/guards.ts";
export { listen, type RunningServer as LoopbackServer } from "../src/cli/http/listen.ts";
