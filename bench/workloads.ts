import { type Dataset, DEEP, openingPlane, PLATE_384, PLATE_1536, SHARDED, SLIDE } from "./data/datasets.ts";

/** What is to be on screen. An image is centred, with a pixel of `level` to each of the screen; a plate is fitted. */
export interface Scene {
  dataset: Dataset;
  level: number;
  plane: number;
}

export interface Workload extends Scene {
  name: string;
  /** The most that our times may be, as a share of the best peer's, or of our own on the workload named by `over`. */
  target: { final: number; first?: number; over?: string };
}

export function sceneOf(dataset: Dataset, level = dataset.plate ? dataset.levels - 1 : 0): Scene {
  return { dataset, level, plane: openingPlane(dataset) };
}

export const WORKLOADS: Workload[] = [
  { name: "slide-overview", ...sceneOf(SLIDE, 6), target: { final: 0.8 } },
  { name: "slide-detail", ...sceneOf(SLIDE), target: { final: 0.6 } },
  { name: "sharded", ...sceneOf(SHARDED), target: { final: 0.5 } },
  { name: "deep", ...sceneOf(DEEP), target: { final: 0.5 } },
  { name: "plate-384", ...sceneOf(PLATE_384), target: { final: 0.5, first: 0.3 } },
  { name: "plate-1536", ...sceneOf(PLATE_1536), target: { final: 4.4, over: "plate-384" } },
];
