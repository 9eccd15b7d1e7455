import { posix } from "node:path";
import { type ESTree, parseSync, Visitor } from "vite";

/** The folders of src/. Each imports only from itself and from those before it. */
const FOLDERS = ["model", "stores", "codecs", "formats", "writers", "workers", "view", "render", "ui", "embed", "cli"];

/** These run in workers and in Node, so they use nothing made for the screen. */
const HEADLESS_FOLDERS = FOLDERS.slice(0, FOLDERS.indexOf("writers") + 1);
const SCREEN_PACKAGES = /^(react|react-dom|zustand|deck\.gl|@deck\.gl|@luma\.gl|@hms-dbmi\/viv|@vivjs)(\/|$)/;

/** The ways in which a file breaks the import direction. `file` is its path from src/, with forward slashes. */
export function findViolations(file: string, code: string): string[] {
  const folder = folderOf(file);
  if (file.endsWith(".test.ts")) return [];
  if (folder !== undefined && !FOLDERS.includes(folder)) return [`${file}: ${folder}/ is not a known folder`];
  return specifiers(file, code).flatMap((specifier) => {
    const reason = objection(file, specifier);
    return reason ? [`${file} imports ${specifier}: ${reason}`] : [];
  });
}

function objection(file: string, specifier: string): string | undefined {
  const from = folderOf(file);
  if (from === undefined) return undefined;
  if (!specifier.startsWith(".")) {
    return HEADLESS_FOLDERS.includes(from) && SCREEN_PACKAGES.test(specifier) ? `${from}/ has no screen` : undefined;
  }
  const to = folderOf(posix.join(posix.dirname(file), specifier));
  if (to === undefined) return "files directly in src/ are entry points";
  if (!FOLDERS.includes(to)) return "that is outside the known folders";
  return FOLDERS.indexOf(to) > FOLDERS.indexOf(from) ? `${to}/ comes after ${from}/` : undefined;
}

function folderOf(path: string): string | undefined {
  return path.includes("/") ? path.split("/")[0] : undefined;
}

function specifiers(file: string, code: string): string[] {
  const found: string[] = [];
  const add = (node: ESTree.Node | null | undefined) => {
    if (node?.type === "Literal" && typeof node.value === "string") found.push(node.value);
    // The fixed start of a computed path is enough to tell its folder.
    if (node?.type === "TemplateLiteral" && node.quasis[0]) found.push(node.quasis[0].value.raw);
  };
  const addSource = (node: { source: ESTree.Node | null }) => add(node.source);
  new Visitor({
    ImportDeclaration: addSource,
    ImportExpression: addSource,
    TSImportType: addSource,
    ExportAllDeclaration: addSource,
    ExportNamedDeclaration: addSource,
    NewExpression({ callee, arguments: [path, base] }) {
      const besideModule = base?.type === "MemberExpression" && base.object.type === "MetaProperty";
      if (callee.type === "Identifier" && callee.name === "URL" && besideModule) add(path);
    },
  }).visit(parseSync(file, code).program);
  return found;
}
