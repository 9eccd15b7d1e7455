import { depthAmong, namesOnPlane } from "../model/facing.ts";
import { type Point, type Rect, sizeOf } from "../model/geometry.ts";
import type { FreeAxis } from "../model/image.ts";
import { type Problem, warning } from "../model/problem.ts";
import type { Box, Triple } from "../model/space.ts";
import { formatBytes } from "../model/units.ts";
import type { Layout } from "./layout/layout.ts";
import { cameraCentring, cameraFitting, splitOf } from "./layout/panes.ts";
import { axisNamed, indexedAxes, sideAxisOf } from "./layout/planes.ts";
import type { Chrome } from "./links/parameters.ts";
import { cameraAt, cameraOn, zoomOf } from "./navigation/camera.ts";
import type { PlateMap } from "./plate-map/plate-map.ts";
import type { Entry } from "./scene/entry.ts";
import type { Scene } from "./scene/scene.ts";
import type { Camera, View } from "./view.ts";

/** How the drawing is going. */
export interface Progress {
  /** The pieces of work that the view still needs, metadata included, and the share of its pixels that has arrived. */
  pending: number;
  share: number;
  /** The picture is whole. What is pending only confirms guesses about members, or looks for labels. */
  checking?: boolean;
  /** Regions of the world that could not be read. */
  failed: Rect[];
  problems: Problem[];
  /** Everything in view has loaded, and no chunk of it is stored. */
  empty: boolean;
  /** Some members are too small at this zoom to be shown. */
  specks: boolean;
  /** Some image has no such plane as the View asks for, and shows its nearest. */
  clamped: boolean;
  /** No image lies in view. */
  vacant: boolean;
  /** Playback's next frame has yet to load. */
  buffering?: boolean;
  /** What the view would cost, when that is so much that nothing is read until the user agrees. */
  awaitsBytes?: number;
  /** In 3D: the level shown, how many of its pixels make a voxel, how many voxels there are, and what could not be read. */
  volume?: { level: number; step: Triple; size: Triple; failed: Box[] };
}

export const NO_PROGRESS: Progress = {
  pending: 0,
  share: 1,
  failed: [],
  problems: [],
  empty: false,
  specks: false,
  clamped: false,
  vacant: false,
};

export interface State {
  chrome: Chrome;
  /** What the user has chosen. Anything that it leaves out has the file's default. */
  view: View;
  scene: Scene;
  /** The scene under the View's layout options. */
  layout: Layout;
  /** Advances when the scene or its measured windows change, since those are updated in place. */
  revision: number;
  /** Advances when what has failed is to be tried again. */
  retries: number;
  /** What the user has agreed that one view of this scene may cost. */
  allowedBytes: number;
  /** The canvas in CSS pixels, and device pixels to each. */
  canvas: Point;
  pixelRatio: number;
  /** While the picture glides to the View's camera, the one that it has reached. */
  glide: Camera | undefined;
  /** The plate map, once it is read and matched. */
  plateMap: PlateMap | undefined;
  /** The point of the canvas that the pointer is on. */
  pointer: Point | undefined;
  /** Whose channels the panel and the keys edit, if the user has chosen. */
  editing: { set: string } | { entry: Entry } | undefined;
  progress: Progress;
  /** Problems of the link or the browser, as opposed to those of the data. */
  notices: Problem[];
}

/** The fields that decide where things are on the canvas. */
export const SIGHT = ["view", "layout", "canvas", "chrome"] as const;
export type Sight = Pick<State, (typeof SIGHT)[number]>;

/** Room for headings and captions around a grid, in CSS pixels. */
const GRID_MARGIN: Point = [60, 34];
const THINNEST_PX = 1.5;

export function fittedCamera(sight: Sight): Camera | undefined {
  const { layout, canvas, chrome } = sight;
  const { bounds, principal } = layout;
  if (!bounds) return undefined;
  const [main, camera] = [splitOf(sight)?.main, cameraOn(bounds)];
  if (main && layout.arrangementOf(principal) !== "grid") return cameraFitting(sight, bounds);
  // A strip thinner than a screen pixel could fall between two of them, and is shown in part rather than not at all.
  const least = THINNEST_PX / Math.min(...camera.size);
  if (principal.image && zoomOf(camera, canvas) < least) return cameraAt(camera.center, least, canvas);
  if (!main && (chrome === "none" || layout.arrangementOf(principal) !== "grid")) return camera;
  const room = main ? sizeOf(main) : canvas;
  const inner = (axis: 0 | 1) => Math.max(0.84 * room[axis], room[axis] - 2 * GRID_MARGIN[axis]);
  return cameraCentring(sight, camera.center, zoomOf(camera, [inner(0), inner(1)]));
}

/** Absent while there is nothing to look at. */
export function cameraOf(sight: Sight): Camera | undefined {
  return sight.view.camera && sight.layout.bounds ? sight.view.camera : fittedCamera(sight);
}

/** Why a view may cost much, and the cure. */
export function costAdviceOf({ layout, view }: Pick<State, "layout" | "view">): string {
  if (view.mode === "volume")
    return "A volume is read whole, and this one has no level coarse enough for that to be quick.";
  if (view.projection)
    return "A projection reads every plane in its range. Zoom in, or shorten the range, to read less.";
  if (layout.plane || view.mode === "orthogonal")
    return "This plane cuts across the chunks, each of which is read whole. Zoom in to load only a part.";
  return "The data has no level coarse enough for it, so every pixel in view has to be read. Zoom in to load only a part.";
}

/** What the View asks of axes that the scene does not have. */
function unmetWishes({ scene, layout, view }: State): Problem[] {
  const lead = scene.lead && layout.imageOf(scene.lead);
  if (!lead) return [];
  const unmet = (what: string) => {
    const names = new Set([...scene.axes.keys(), ...scene.planeAxes.keys()]);
    return warning("view-axes", `${what} Apart from channels, the axes are ${[...names].join(", ")}.`);
  };
  const { plane, projection, mode } = view;
  const lacks = (name: string) => !axisNamed(scene, name);
  return [
    ...(plane?.some(lacks) ? [unmet(`There is no plane ${plane.join(", ")}, so the file's own is shown.`)] : []),
    ...(projection && lacks(projection.axis) ? [unmet(`There is no axis ${projection.axis} to project along.`)] : []),
    ...(projection && (mode ?? "plane") === "plane" && namesOnPlane(lead).includes(projection.axis)
      ? [warning("view-axes", `Nothing is projected, because ${projection.axis} is on the screen.`)]
      : []),
    ...(mode === "orthogonal" && !sideAxisOf(layout, view)
      ? [warning("view-axes", "The image has only one plane, so there are no orthogonal views of it.")]
      : []),
  ];
}

export function problemsOf(state: State): Problem[] {
  const { scene, progress, notices } = state;
  const { awaitsBytes } = progress;
  const cost =
    awaitsBytes && warning("cost", `This view needs up to ${formatBytes(awaitsBytes)}. ${costAdviceOf(state)}`);
  return [...notices, ...scene.problems, ...unmetWishes(state), ...progress.problems, ...(cost ? [cost] : [])];
}

/** Below this width the side panel covers the image, so it starts closed. */
export const NARROW_PX = 720;

export function isPanelOpen({ chrome, view }: Pick<State, "chrome" | "view">, windowWidth: number): boolean {
  return chrome === "full" && (view.panel ?? windowWidth >= NARROW_PX);
}

/** The axes that have more than one position, innermost first: z before t. Those of the crosshair come last. */
export function sliderAxes({ layout, view }: Pick<Sight, "layout" | "view">): FreeAxis[] {
  const { scene } = layout;
  if (view.mode === "volume") {
    const free = [...scene.axes.values()];
    return free.filter((axis) => axis.size > 1 && axis !== depthAmong(free)).reverse();
  }
  const lead = scene.lead && layout.imageOf(scene.lead);
  const onScreen: readonly string[] = lead && sideAxisOf(layout, view) ? namesOnPlane(lead) : [];
  const axes = indexedAxes(layout, view)
    .filter(({ size }) => size > 1)
    .reverse();
  return axes.toSorted((a, b) => onScreen.indexOf(a.name) - onScreen.indexOf(b.name));
}
