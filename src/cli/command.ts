import { resolve } from "node:path";
import { messageOf } from "../model/problem.ts";
import { isLoopback } from "./http/guards.ts";
import { type Command, HELP, parseCommand, type ServeOptions } from "./options.ts";
import { startServer } from "./server.ts";
import { builtSite, copySite, version } from "./site.ts";

/** A file's name may hold line breaks, or codes that a terminal would obey. */
function warn(message: string): void {
  console.error(`coverslip: ${message.replace(/\p{Cc}+/gu, " ")}`);
}

async function openBrowser(address: string): Promise<void> {
  const { default: open } = await import("open");
  await open(address).catch(() => warn("No browser could be started. Open the address above in one."));
}

async function serve(options: ServeOptions): Promise<void> {
  const { address, data } = await startServer(builtSite(), options, warn);
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, () => process.exit());
  console.log(`Coverslip is running at ${address}`);
  if (options.origins.length > 0) for (const url of data) console.log(`Data for other pages: ${url}`);
  console.log("Press Ctrl+C to stop it.");
  if (options.host && !isLoopback(options.host) && data.length > 0) {
    warn("Anyone on the network who has or overhears that address can read these files.");
  }
  if (options.open) await openBrowser(address);
}

async function execute(command: Command): Promise<void> {
  switch (command.kind) {
    case "help":
      return console.log(HELP);
    case "version":
      return console.log(version());
    case "site":
      await copySite(builtSite(), command.folder);
      return console.log(`The viewer is in ${resolve(command.folder)}. Put that folder on any static host.`);
    case "serve":
      return serve(command);
  }
}

/** Any failure is one line, and a non-zero exit. */
export async function run(args: string[]): Promise<void> {
  try {
    await execute(parseCommand(args));
  } catch (error) {
    warn(messageOf(error));
    process.exitCode = 1;
  }
}
