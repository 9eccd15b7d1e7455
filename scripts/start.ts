import type { LoopbackServer } from "./loopback.ts";
import { builtSite, serve } from "./serve.ts";

const USUAL_PORT = 5180;

/** A port that was asked for is never swapped for another. */
function start(): Promise<LoopbackServer> {
  const mounts = { "/": builtSite() };
  const { PORT } = process.env;
  if (!PORT) return serve(mounts, { port: USUAL_PORT }).catch(() => serve(mounts));
  return serve(mounts, { port: Number(PORT) }).catch((cause) => {
    throw new Error(`Cannot serve on PORT=${PORT}. Choose another port, or unset PORT.\n${cause}`);
  });
}

try {
  const { origin } = await start();
  console.log(`\nCoverslip is running at ${origin}/\nPress Ctrl+C to stop it.`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
