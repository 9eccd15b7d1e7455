import { spawn } from "node:child_process";
import { once } from "node:events";
import { setTimeout } from "node:timers/promises";
import { type LoopbackServer, listen } from "../loopback.ts";

const START_MS = 60_000;

/** Loopback ports that are free, and differ from each other. */
export async function freePorts(count: number): Promise<string[]> {
  const servers = await Promise.all(Array.from({ length: count }, () => listen(() => {})));
  await Promise.all(servers.map((server) => server.close()));
  return servers.map(({ origin }) => new URL(origin).port);
}

/** Runs a server program until it is closed. Resolves once it answers on that loopback port. */
export async function startService(port: string, command: string, args: string[], env = {}): Promise<LoopbackServer> {
  const origin = `http://127.0.0.1:${port}`;
  const child = spawn(command, args, { env: { ...process.env, ...env }, stdio: ["ignore", "ignore", "pipe"] });
  const closed = once(child, "close");
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  const close = async () => {
    child.kill();
    await closed;
  };
  for (const deadline = Date.now() + START_MS; child.exitCode === null && Date.now() < deadline; ) {
    if (await fetch(origin, { method: "HEAD" }).catch(() => false)) return { origin, close };
    await setTimeout(100);
  }
  await close();
  throw new Error(`${command} did not start.\n${log}`);
}
