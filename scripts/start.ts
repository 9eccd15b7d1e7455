import { run } from "../src/cli/command.ts";

// npm runs scripts in the root of the project, but the paths in `npm start -- <path>` start where the user is.
const { PORT, INIT_CWD = "." } = process.env;
process.chdir(INIT_CWD);
await run(["--no-open", ...(PORT ? ["--port", PORT] : []), ...process.argv.slice(2)]);
