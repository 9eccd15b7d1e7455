import { createRequire } from "node:module";
import { dirname } from "node:path";
import type { Plugin, Rolldown } from "vite";
import { COMPILED } from "./compiled.ts";
import { notices, packageOf } from "./notices.ts";

const RUNS_WASM = /\bWebAssembly\.(instantiate|compile|Module)/;

/** Our own WebAssembly holds parts of its compiler's standard library. */
function originOf(module: string): string | undefined {
  if (!module.endsWith("?wasm")) return packageOf(module);
  return dirname(createRequire(import.meta.url).resolve("assemblyscript/package.json"));
}

/** `emit` writes licenses.txt for a build. Its workers are built apart and before it, and each needs `collect`. */
export function licenses(): { collect: Plugin; emit: Plugin } {
  const folders = new Set<string>();

  function gather(this: Rolldown.PluginContext, _: unknown, bundle: Rolldown.OutputBundle): void {
    const modules = Object.values(bundle).flatMap((file) =>
      file.type === "chunk" ? Object.entries(file.modules) : [],
    );
    for (const [module, { code }] of modules) {
      const folder = code ? originOf(module) : undefined;
      if (!folder) continue;
      folders.add(folder);
      const name = folder.replace(/.*node_modules[\\/]/, "");
      if (RUNS_WASM.test(code ?? "") && !(name in COMPILED)) {
        this.warn(`${name} runs WebAssembly. List what is compiled into that in scripts/licenses/compiled.ts.`);
      }
    }
  }

  return {
    collect: { name: "collect-licenses", generateBundle: gather },
    emit: {
      name: "emit-licenses",
      generateBundle(options, bundle) {
        gather.call(this, options, bundle);
        this.emitFile({ type: "asset", fileName: "licenses.txt", source: notices(folders) });
      },
    },
  };
}
