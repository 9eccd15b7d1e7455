import type { Plugin } from "vite";

/**
 * Libraries that are imported for features which the viewer never uses, and which tree shaking cannot drop: Viv's own
 * loaders and composite layers, and luma.gl's parser for WebGPU shaders. They are half of the GPU bundle.
 */
const UNUSED = [
  {
    importer: /node_modules\/(@vivjs|@hms-dbmi)\//,
    modules: ["@vivjs/loaders", "@deck.gl/layers", "@deck.gl/geo-layers"],
  },
  { importer: /node_modules\/@luma\.gl\/shadertools\//, modules: ["wgsl_reflect"] },
];

const IMPORT = /^(?:import \{([^}]*)\}|export \*) from ['"]([^'"]+)['"];/gm;

/** Replaces each name imported from those with a class that says so if it is ever used. */
export const trimBundle: Plugin = {
  name: "trim-bundle",
  apply: "build",
  transform: {
    filter: { id: UNUSED.map(({ importer }) => importer) },
    handler(code, id) {
      const unused = UNUSED.find(({ importer }) => importer.test(id))?.modules ?? [];
      const trimmed = code.replace(IMPORT, (statement, names: string | undefined, source: string) => {
        if (!unused.includes(source)) return statement;
        const locals = names?.split(",").map((name) => name.trim().split(" ").at(-1)) ?? [];
        const refusal = `throw new Error("${source} is left out of the build by scripts/trim-bundle.ts.")`;
        return locals.map((local) => `class ${local} { constructor() { ${refusal} } }`).join(" ");
      });
      return trimmed === code ? undefined : { code: trimmed, map: null };
    },
  },
};
