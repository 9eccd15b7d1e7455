/** Where annotations lie on the canvas. An annotation shows only on its own image, axes and plane. */

import { namesOnPlane } from "../../model/facing.ts";
import {
  type Affine,
  apply,
  chain,
  contains,
  invert,
  mapRect,
  type Point,
  type Rect,
  rectAt,
} from "../../model/geometry.ts";
import { freeAxes, type Image, type Index, pixelBounds } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import type { Projection } from "../../model/raster.ts";
import { isHidden } from "../layout/layers.ts";
import { type Placed, placedAt } from "../layout/layout.ts";
import { panesOf } from "../layout/orthogonal.ts";
import { planeIn } from "../layout/planes.ts";
import { worldToScreen } from "../navigation/camera.ts";
import type { Entry } from "../scene/entry.ts";
import type { Scene } from "../scene/scene.ts";
import { cameraOf, type Sight } from "../state.ts";
import type { Annotation, Camera } from "../view.ts";

/** A plane of an image as it lies on the canvas. */
export interface Sheet {
  entry: Entry;
  image: Image;
  /** From pixel space to CSS pixels. */
  toScreen: Affine;
  /** The part of the canvas that it may cover. */
  pane: Rect;
  index: Index;
  projection: Projection | undefined;
}

export type Item = readonly [id: string, annotation: Annotation];

/** The key of the image that an annotation is on. */
export function keyOf(scene: Scene, { image }: Annotation): string {
  return image ?? scene.lead?.key ?? "";
}

/** Whether the entry with one key is that with another, or lies above it. */
export function leadsTo(above: string, key: string): boolean {
  return above === "" || `${key}/`.startsWith(`${above}/`);
}

function sheetOf({ layout, view }: Sight, { entry, image, toWorld }: Placed, toScreen: Affine, pane: Rect): Sheet {
  const { index, projection } = planeIn(layout, view, entry, image);
  return { entry, image, toScreen: chain(toWorld, toScreen), pane, index, projection };
}

/** Those in view, from bottom to top. `isWanted` is asked of groups too. */
export function sheetsOf(
  sight: Sight,
  camera: Camera | undefined = cameraOf(sight),
  isWanted: (entry: Entry) => boolean = () => true,
): Sheet[] {
  const { layout, view, canvas } = sight;
  if (!camera || view.mode === "volume") return [];
  const toScreen = worldToScreen(camera, canvas);
  const [main, ...sides] = panesOf(sight, camera) ?? [];
  const whole = main?.rect ?? rectAt([0, 0], canvas);
  const sheets: Sheet[] = [];
  layout.walk(mapRect(invert(toScreen), whole), (site) => {
    if (!isWanted(site.entry) || isHidden(layout, view, site.entry)) return false;
    const placed = placedAt(site);
    if (placed) sheets.push(sheetOf(sight, placed, toScreen, whole));
    return true;
  });
  const wanted = sides.filter(({ placed }) => isWanted(placed.entry));
  return [...sheets, ...wanted.map(({ placed, rect }) => sheetOf(sight, placed, toScreen, rect))];
}

/** The topmost image at a point of the canvas. Beside a lone image, that image. */
export function sheetAt(sight: Sight, point: Point): Sheet | undefined {
  const sheets = sheetsOf(sight).filter(({ pane }) => contains(pane, point));
  const holds = ({ image, toScreen }: Sheet) => contains(pixelBounds(image), apply(invert(toScreen), point));
  return sheets.findLast(holds) ?? (sight.layout.scene.isLone ? sheets.at(-1) : undefined);
}

/** Under a projection, an annotation shows if its plane is among those projected. */
export function isAt({ index: own = {} }: Annotation, where: Pick<Sheet, "image" | "index" | "projection">): boolean {
  const { image, index, projection } = where;
  return Object.entries(own).every(([axis, at]) =>
    projection && axis === projectedAxisOf(where)
      ? at >= projection.from && at < projection.to
      : namesOnPlane(image).includes(axis) || at === (Object.hasOwn(index, axis) ? index[axis] : 0),
  );
}

export function projectedAxisOf({ image, projection }: Pick<Sheet, "image" | "projection">): string | undefined {
  return projection && nth(image.axes, projection.axis).name;
}

export function isOn(annotation: Annotation, sheet: Sheet): boolean {
  const { entry, image } = sheet;
  const [across, down] = annotation.plane ?? namesOnPlane(entry.image ?? image);
  const shown = namesOnPlane(image);
  return across === shown[0] && down === shown[1] && isAt(annotation, sheet);
}

/** `ways` holds the keys of the images, and of the groups above them. */
interface Grouping {
  lead: Entry | undefined;
  byImage: Map<string, Item[]>;
  ways: Set<string>;
}

const groupings = new WeakMap<object, Grouping>();

function groupingOf(scene: Scene, items: Record<string, Annotation>): Grouping {
  const known = groupings.get(items);
  if (known && known.lead === scene.lead) return known;
  const byImage = new Map<string, Item[]>();
  for (const item of Object.entries(items)) {
    const key = keyOf(scene, item[1]);
    const own = byImage.get(key) ?? [];
    own.push(item);
    byImage.set(key, own);
  }
  const ways = new Set<string>();
  for (let key of byImage.keys()) {
    for (; !ways.has(key); key = key.slice(0, Math.max(0, key.lastIndexOf("/")))) ways.add(key);
  }
  const grouping = { lead: scene.lead, byImage, ways };
  groupings.set(items, grouping);
  return grouping;
}

/** The sheets in view whose images have annotations, each with those that it shows. */
export function shownAnnotations(sight: Sight, camera?: Camera): { sheet: Sheet; items: Item[] }[] {
  const { items, visible } = sight.view.annotations ?? {};
  if (!items || visible === false) return [];
  const { byImage, ways } = groupingOf(sight.layout.scene, items);
  return sheetsOf(sight, camera, ({ key }) => ways.has(key)).map((sheet) => ({
    sheet,
    items: byImage.get(sheet.entry.key)?.filter(([, annotation]) => isOn(annotation, sheet)) ?? [],
  }));
}

/** The sheet in view that shows an annotation, which need not be in the View yet. */
export function sheetShowing(sight: Sight, annotation: Annotation, camera?: Camera): Sheet | undefined {
  const key = keyOf(sight.layout.scene, annotation);
  const sheets = sheetsOf(sight, camera, (entry) => leadsTo(entry.key, key));
  return sheets.find((sheet) => sheet.entry.key === key && isOn(annotation, sheet));
}

/** What ties a new annotation to a sheet. One drawn on a projection is on every plane of that axis. */
export function anchorOn(sheet: Sheet): Pick<Annotation, "image" | "plane" | "index"> {
  const { entry, image, index } = sheet;
  const plane = namesOnPlane(image);
  const deep = freeAxes(image).filter(({ name, size }) => size > 1 && name !== projectedAxisOf(sheet));
  const positions = deep.map(({ name }) => [name, index[name] ?? 0]);
  const isUsual = `${plane}` === "x,y" && `${namesOnPlane(entry.image ?? image)}` === "x,y";
  return {
    ...(entry.key !== "" && { image: entry.key }),
    ...(!isUsual && { plane }),
    ...(positions.length > 0 && { index: Object.fromEntries(positions) }),
  };
}
