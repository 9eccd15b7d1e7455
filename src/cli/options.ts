import { parseArgs } from "node:util";

export const USUAL_PORT = 5180;

export const HELP = `Usage: coverslip [path or URL ...] [options]
       coverslip site <folder>

Serves the viewer and the given files and folders, and opens them in a browser.
A folder that holds several images opens as a collection.
"coverslip site" copies the viewer into a folder, for any static host.

Options:
  --port <number>          The port; 0 for any. Default: ${USUAL_PORT}, or any if that is busy
  --host <address>         What to listen on. Default: 127.0.0.1, this machine only
  --no-open                Print the address, and start no browser
  --allow-origin <origin>  Let pages from this origin read the data and drive an
                           embedded viewer. May repeat; "*" lets any page read
  -h, --help               Print this help
  -v, --version            Print the version`;

export interface ServeOptions {
  sources: string[];
  port?: number;
  host?: string;
  open: boolean;
  origins: string[];
}

export type Command =
  { kind: "help" } | { kind: "version" } | { kind: "site"; folder: string } | ({ kind: "serve" } & ServeOptions);

const OPTIONS = {
  port: { type: "string" },
  host: { type: "string" },
  "no-open": { type: "boolean" },
  "allow-origin": { type: "string", multiple: true },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

function misuse(fault: string): Error {
  return new Error(`${fault}. See coverslip --help.`);
}

function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65535) return Number(text);
  throw misuse(`The port should be a number from 0 to 65535, but is "${text}"`);
}

function parseHost(text: string): string {
  // Node takes an empty host for every interface.
  if (text.trim() === "") throw misuse("--host needs an address");
  return text.replace(/^\[(.*)\]$/, "$1");
}

function parseOrigin(text: string): string {
  if (text === "*") return text;
  if (/^https?:\/\/[^*]+$/i.test(text) && URL.canParse(text)) return new URL(text).origin;
  throw misuse(`--allow-origin needs an origin such as https://example.org, but has "${text}"`);
}

function split(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    // Node goes on for several sentences.
    throw error instanceof Error ? misuse(error.message.replace(/\.\s.*/s, "")) : error;
  }
}

export function parseCommand(args: string[]): Command {
  const { values, positionals } = split(args);
  if (values.help) return { kind: "help" };
  if (values.version) return { kind: "version" };
  const [first, folder, ...others] = positionals;
  if (first === "site") {
    if (folder && others.length === 0) return { kind: "site", folder };
    throw misuse('"coverslip site" needs one folder to copy the viewer into (to view a folder named site, say ./site)');
  }
  return {
    kind: "serve",
    sources: positionals,
    port: values.port === undefined ? undefined : parsePort(values.port),
    host: values.host === undefined ? undefined : parseHost(values.host),
    open: !values["no-open"],
    origins: (values["allow-origin"] ?? []).flatMap((list) => list.split(",").map((each) => parseOrigin(each.trim()))),
  };
}
