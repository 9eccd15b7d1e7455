/** How each viewer is asked, by its link, for the same camera, level and channels. */

import { levelSize } from "./data/datasets.ts";
import { ENCODINGS } from "./data/encodings.ts";
import { colorsOf } from "./data/pattern.ts";
import { SCREEN } from "./screen/picture.ts";
import type { Scene } from "./workloads.ts";

export interface Viewer {
  name: string;
  /** Whose built files it runs. */
  site: "coverslip" | "vizarr" | "neuroglancer";
  showsPlates: boolean;
  /** What follows `index.html` in its address. */
  link(source: string, scene: Scene): string;
  /** A selector for what lies over its canvas. */
  overlays?: string;
}

function viewState(width: number, height: number, zoom: number): string {
  return `&viewState=${encodeURIComponent(JSON.stringify({ target: [width / 2, height / 2], zoom }))}`;
}

function imageCamera({ dataset, level }: Scene): string {
  return dataset.plate ? "" : viewState(dataset.width, dataset.height, -level);
}

/** vizarr lays out wells in the pixels of their coarsest level, 5 apart. Left to itself it leaves a wide margin. */
function vizarrCamera(scene: Scene): string {
  const { dataset, level } = scene;
  if (!dataset.plate) return imageCamera(scene);
  const span = (wells: number) => wells * (levelSize(dataset, level)[0] + 5) - 5;
  const [width, height] = [span(dataset.plate.columns), span(dataset.plate.rows)];
  return viewState(width, height, Math.log2(Math.min(SCREEN.width / width, SCREEN.height / height)));
}

/** Channels that are chunked apart need a layer each, as Neuroglancer itself sets them up. */
function neuroglancerLink(source: string, { dataset, level, plane }: Scene): string {
  const axes = dataset.planes > 1 ? ["x", "y", "z"] : ["x", "y"];
  const state = {
    dimensions: Object.fromEntries(axes.map((axis) => [axis, [1e-6, "m"]])),
    // It puts the centres of level-0 pixels on integers.
    position: [dataset.width / 2 - 0.5, dataset.height / 2 - 0.5, plane].slice(0, axes.length),
    crossSectionScale: 2 ** level,
    layers: colorsOf(dataset).map((color, channel) => ({
      type: "image",
      name: `Channel ${channel + 1}`,
      source: `${source}/|${dataset.shard ? "zarr3" : "zarr2"}:`,
      localDimensions: { "c'": [1, ""] },
      localPosition: [channel],
      opacity: 1,
      blend: "additive",
      shader: `#uicontrol invlerp level(range=[0, ${ENCODINGS[dataset.encoding].peak}])
        void main() { emitRGB(vec3(${color}) / 255.0 * level()); }`,
    })),
    layout: "xy",
    crossSectionBackgroundColor: "#000000",
    showAxisLines: false,
    showScaleBar: false,
    showDefaultAnnotations: false,
  };
  return `#!${encodeURIComponent(JSON.stringify(state))}`;
}

export const COVERSLIP: Viewer = {
  name: "coverslip",
  site: "coverslip",
  showsPlates: true,
  link: (source, scene) => `?source=${source}&ui=none${imageCamera(scene)}`,
};

export const COVERSLIP_UI: Viewer = {
  ...COVERSLIP,
  name: "coverslip-ui",
  link: (source, scene) => `?source=${source}${imageCamera(scene)}`,
  // A plate's outlines and headings lie around its wells, and the left corner's box is mostly empty.
  overlays: "#overlays > :not(.marks, .heading, .corner-left), .corner-left > *",
};

export const VIEWERS: Viewer[] = [
  COVERSLIP,
  COVERSLIP_UI,
  {
    name: "vizarr",
    site: "vizarr",
    showsPlates: true,
    link: (source, scene) => `?source=${source}${vizarrCamera(scene)}`,
    // No link hides its panel.
    overlays: "div:has(> .MuiGrid-root > .MuiIconButton-root)",
  },
  {
    name: "neuroglancer",
    site: "neuroglancer",
    showsPlates: false,
    link: neuroglancerLink,
    overlays: ".neuroglancer-display-dimensions-widget, .neuroglancer-data-panel-layout-controls",
  },
];
