import { spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** One that has the package and python/requirements-test.txt installed. */
export const PYTHON = process.env.PYTHON ?? "python3";

const LOOP = `
import json, sys, traceback
scope = {}
for line in sys.stdin:
    *statements, last = json.loads(line).strip().split("\\n")
    try:
        exec("\\n".join(statements), scope)
        print(json.dumps({"value": eval(last, scope)}), flush=True)
    except Exception:
        print(json.dumps({"error": traceback.format_exc()}), flush=True)
`;

export interface Interpreter {
  /** Runs some lines, and gives the value of the last. */
  run(code: string): Promise<unknown>;
  /** Lets it come to its end, and gives its exit code and what it wrote to standard error. */
  end(): Promise<[number, string]>;
}

export function startInterpreter(): Interpreter {
  const child = spawn(PYTHON, ["-c", LOOP]);
  const closed = once(child, "close");
  const lines = createInterface(child.stdout)[Symbol.asyncIterator]();
  let log = "";
  child.stderr.on("data", (text) => {
    log += text;
  });
  return {
    async run(code) {
      child.stdin.write(`${JSON.stringify(code)}\n`);
      const line = await lines.next();
      const { value, error } = line.done ? { value: undefined, error: `Python ended. ${log}` } : JSON.parse(line.value);
      if (error) throw new Error(error);
      return value;
    },
    async end() {
      child.stdin.end();
      return [(await closed)[0], log];
    },
  };
}
