import createColormap from "colormap";

/** The names are Viv's, so that links made for other Viv viewers can carry them. */
// biome-ignore format: a list of names reads best as a paragraph
export const COLORMAPS = [
  "viridis", "magma", "inferno", "plasma", "hot", "cubehelix", "rdbu", "jet", "hsv", "cool", "spring", "summer",
  "autumn", "winter", "bone", "copper", "greys", "yignbu", "greens", "yiorrd", "bluered", "picnic", "rainbow",
  "portland", "blackbody", "earth", "electric", "warm", "rainbow-soft", "bathymetry", "cdom", "chlorophyll",
  "density", "freesurface-blue", "freesurface-red", "oxygen", "par", "phase", "salinity", "temperature",
  "turbidity", "velocity-blue", "velocity-green",
] as const;

export type Colormap = (typeof COLORMAPS)[number];

export const COLORMAP_STEPS = 256;

const tables = new Map<Colormap, Uint8Array>();

/** The colours from low to high, as RGBA bytes. */
export function colormapTable(name: Colormap): Uint8Array {
  let table = tables.get(name);
  if (!table) {
    const colors = createColormap({ colormap: name, nshades: COLORMAP_STEPS, format: "rgba" });
    table = new Uint8Array(4 * COLORMAP_STEPS).map((_, i) => (i % 4 === 3 ? 255 : (colors[i >> 2]?.[i % 4] ?? 0)));
    tables.set(name, table);
  }
  return table;
}
