import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../..", import.meta.url));
const SOURCES = join(ROOT, "src");
const TSC = join(dirname(createRequire(import.meta.url).resolve("typescript/package.json")), "bin", "tsc");

/** The View's type is inferred from its schema, so this library's declarations go along. A consumer needs no other. */
const INCLUDED = new Map([["valibot", join(ROOT, "node_modules", "valibot", "dist", "index.d.mts")]]);

const SPECIFIER = /(?<=\bfrom "|\bimport[ (]")[^"]+(?=")/g;

function emit(entries: string[], folder: string): void {
  const compilerOptions = {
    noEmit: false,
    declaration: true,
    emitDeclarationOnly: true,
    types: [],
    rootDir: SOURCES,
    outDir: folder,
  };
  const project = join(folder, "tsconfig.json");
  const settings = { extends: join(ROOT, "tsconfig.json"), compilerOptions, include: [], files: entries };
  writeFileSync(project, JSON.stringify(settings));
  execFileSync(process.execPath, [TSC, "--project", project], { stdio: "inherit" });
}

/** Writes the declarations of some files of src/, and of all that those refer to. */
export function writeTypes(entries: string[], output: string): void {
  const emitted = mkdtempSync(join(tmpdir(), "coverslip-types-"));

  function place(module: string, text: () => string): string {
    const file = join(output, `${module}.d.ts`);
    if (!existsSync(file)) {
      mkdirSync(dirname(file), { recursive: true });
      // It exists from now on, in case its imports lead back to it.
      writeFileSync(file, "");
      writeFileSync(file, text());
    }
    return module;
  }

  function placeImport(specifier: string, importer: string): string {
    if (specifier.startsWith(".")) return placeOwn(join(dirname(importer), specifier));
    const declarations = INCLUDED.get(specifier);
    if (!declarations) throw new Error(`The public types, in ${importer}, need "${specifier}", which consumers lack.`);
    return place(specifier, () => readFileSync(declarations, "utf8"));
  }

  function placeOwn(path: string): string {
    const module = path.replace(/\.ts$/, "");
    const toPlaced = (specifier: string) =>
      `./${relative(dirname(module), placeImport(specifier, module)).replaceAll(sep, "/")}.js`.replace("./../", "../");
    return place(module, () => readFileSync(join(emitted, `${module}.d.ts`), "utf8").replace(SPECIFIER, toPlaced));
  }

  try {
    emit(entries, emitted);
    for (const entry of entries) placeOwn(relative(SOURCES, entry));
  } finally {
    rmSync(emitted, { recursive: true });
  }
}
