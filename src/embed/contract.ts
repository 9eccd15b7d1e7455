/** The public API. Programs written against it keep working in every later release. */

import type { Axis } from "../model/image.ts";
import type { Problem } from "../model/problem.ts";
import type { View, ViewChange } from "../view/view.ts";

export type { Problem, View, ViewChange };

export interface ImageRef {
  /** Which `source`; 0 unless given. */
  source?: number;
  /** An `ImageInfo.id`. */
  image: string;
}

export interface ImageInfo {
  source: number;
  /** The path from the source. */
  id: string;
  name: string;
  role: "intensity" | "labels";
  /** In stored order. */
  axes: Axis[];
  shape: number[];
  dtype: string;
  levels: number;
}

export interface Description {
  kind: "none" | "image" | "well" | "plate" | "collection";
  name: string;
  images: ImageInfo[];
  problems: Problem[];
}

/** For private data. It goes only to the origins of the sources that it is given with, and never into a link. */
export interface Access {
  cookies?: boolean;
  headers?: Record<string, string>;
}

/** The plate, well or image that the user is now in. */
export interface Selection {
  source: number;
  id: string;
  name: string;
  kind: "image" | "well" | "plate" | "collection" | "labels" | undefined;
}

/** What lies under the pointer. `exact` is false while the values are from a coarser level. */
export interface Hover {
  source: number;
  image: string;
  at: Record<string, number>;
  values: { channel: number; name: string; value: number | string | null }[];
  labels: { image: string; id: number | string }[];
  exact: boolean;
}

export interface EventDetails {
  view: View;
  select: Selection;
  hover: Hover | null;
  problem: Problem;
}

export const EVENTS = ["view", "select", "hover", "problem"] as const;
export type ViewerEvent = (typeof EVENTS)[number];

export interface Viewer {
  open(options: { source: string | string[]; view?: ViewChange; access?: Access }): Promise<void>;
  /** Reads whatever metadata is still missing. A source that failed gives no images and a problem; it does not reject. */
  describe(): Promise<Description>;
  /** Resolves once all that the present view needs is on screen or has failed for good. */
  idle(): Promise<void>;
  getView(): Promise<View>;
  setView(change: ViewChange): Promise<void>;
  getLink(): Promise<string>;
  /** Moves the camera so that this image fills the canvas. */
  focus(ref: ImageRef): Promise<void>;
  /** The stored value. Axes left out are 0. An integer past 2^53 comes as a decimal string. */
  readPixel(ref: ImageRef & { at: Record<string, number> | number[]; level?: number }): Promise<number | string>;
  /** A PNG data URL of the canvas. */
  snapshot(): Promise<string>;
  /** Stored values as a file. `ranges` are half-open, in pixels of `level`; axes left out are taken whole. */
  exportRegion(
    ref: ImageRef & { format: "ome-tiff" | "ome-zarr"; ranges?: Record<string, [number, number]>; level?: number },
  ): Promise<Blob>;
  /** Returns the function that stops listening. */
  on<E extends ViewerEvent>(event: E, listener: (detail: EventDetails[E]) => void): () => void;
}

export function checkListener(event: ViewerEvent, listener: unknown): void {
  if (!EVENTS.includes(event)) throw new TypeError(`There is no event "${event}", only ${EVENTS.join(", ")}.`);
  if (typeof listener !== "function") throw new TypeError("The listener must be a function.");
}
