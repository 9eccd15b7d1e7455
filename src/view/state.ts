import type { Point, Rect } from "../model/geometry.ts";
import type { FreeAxis } from "../model/image.ts";
import type { Problem } from "../model/problem.ts";
import { cameraOn } from "./camera.ts";
import type { Entry } from "./entry.ts";
import type { Layout } from "./layout.ts";
import type { Chrome } from "./parameters.ts";
import type { Scene } from "./scene.ts";
import type { Camera, View } from "./view.ts";

/** How the drawing is going. */
export interface Progress {
  /** Pieces of work that the view needs, and how many of them are still outstanding. */
  total: number;
  pending: number;
  /** Regions of the world that could not be read. */
  failed: Rect[];
  problems: Problem[];
  /** Everything in view has loaded, and no chunk of it is stored. */
  empty: boolean;
}

export const NO_PROGRESS: Progress = { total: 0, pending: 0, failed: [], problems: [], empty: false };

export interface State {
  chrome: Chrome;
  /** What the user has chosen. Anything that it leaves out has the file's default. */
  view: View;
  scene: Scene;
  /** The scene under the View's layout options. */
  layout: Layout;
  /** Advances when the scene or its measured windows change, since those are updated in place. */
  revision: number;
  /** The canvas in CSS pixels, and device pixels to each. */
  canvas: Point;
  pixelRatio: number;
  /** The point of the canvas that the pointer is on. */
  pointer: Point | undefined;
  /** Whose channels the panel and the keys edit, if the user has chosen. */
  editing: { set: string } | { entry: Entry } | undefined;
  progress: Progress;
  /** Problems of the link or the browser, as opposed to those of the data. */
  notices: Problem[];
}

export function cameraOf({ view, layout }: Pick<State, "view" | "layout">): Camera | undefined {
  const { bounds } = layout;
  return bounds && (view.camera ?? cameraOn(bounds));
}

export function problemsOf({ scene, progress, notices }: State): Problem[] {
  return [...notices, ...scene.problems, ...progress.problems];
}

/** Below this width the side panel covers the image, so it starts closed. */
export const NARROW_PX = 720;

export function isPanelOpen({ chrome, view }: Pick<State, "chrome" | "view">, windowWidth: number): boolean {
  return chrome === "full" && (view.panel ?? windowWidth >= NARROW_PX);
}

/** The axes that have more than one position, innermost first: z before t. */
export function sliderAxes(scene: Scene): FreeAxis[] {
  return [...scene.axes.values()].filter(({ size }) => size > 1).reverse();
}
