/** An image seen along other axes than its file's. It is an Image like any other, so all that draws one draws this. */

import { type Affine, chain, scaling } from "./geometry.ts";
import { baseLevel, type FreeAxis, freeAxes, type Image } from "./image.ts";
import { clamp, nth } from "./numbers.ts";
import { areComparable, conversion, isUncalibrated } from "./units.ts";

export type AxisPair = readonly [across: string, down: string];

/** Where no length compares two axes, pixels are square unless the image's height over its width would pass these. */
const PROPORTIONS = { flattest: 1 / 4, tallest: 2 };

export function namesOnPlane({ axes, plane }: Image): AxisPair {
  return [nth(axes, plane[0]).name, nth(axes, plane[1]).name];
}

/** The axes across and down, as they would be on sliders. */
export function planeAxes(image: Image): FreeAxis[] {
  const { shape, scale, translation } = baseLevel(image);
  return image.plane.map((i) => ({
    ...nth(image.axes, i),
    size: nth(shape, i),
    scale: nth(scale, i),
    translation: nth(translation, i),
  }));
}

/** The axis that leads into the screen: that of a stack, or else the innermost with a slider. */
export function depthAxisOf(image: Image): FreeAxis | undefined {
  return depthAmong(freeAxes(image));
}

export function depthAmong(axes: FreeAxis[]): FreeAxis | undefined {
  const deep = axes.filter(({ size }) => size > 1);
  return deep.findLast(({ type, name }) => type === "space" || /^[xyz]$/i.test(name)) ?? deep.at(-1);
}

/** How much of the unit across is drawn as long as one of the unit down. */
function stretchDown(image: Image): number {
  const axes = planeAxes(image);
  const [across, down] = [nth(axes, 0), nth(axes, 1)];
  if (areComparable(across.unit, down.unit)) return conversion(down.unit, across.unit);
  const square = Math.abs(across.scale / down.scale);
  if (axes.every(({ type, name }) => type === "space" || /^[xyz]$/i.test(name))) {
    // A spacing without a unit is taken to be in that of the other axis, unless it is a writer's default.
    const isUnknown = ({ unit, scale }: FreeAxis) => isUncalibrated(unit) && scale === 1;
    return axes.some(isUnknown) && !axes.every(({ unit }) => isUncalibrated(unit)) ? square : 1;
  }
  const proportion = down.size / across.size;
  return (square * clamp(proportion, PROPORTIONS.flattest, PROPORTIONS.tallest)) / proportion;
}

/**
 * What a transform of the file's plane does to the plane of `turned`. Each axis keeps its own stretch and shift. A
 * rotation is left out, since the planes shown follow the array's axes.
 */
export function turnTransform(transform: Affine, stored: Image, turned: Image): Affine {
  if (turned === stored) return transform;
  const [a, b, c, d, e, f] = transform;
  const unit = conversion(stored.axes[stored.plane[0]]?.unit, turned.axes[turned.plane[0]]?.unit);
  const along = (axis: number) => {
    const side = b === 0 && c === 0 ? stored.plane.indexOf(axis) : -1;
    return { factor: [a, d][side] ?? 1, shift: unit * ([e, f][side] ?? 0) };
  };
  const [across, down] = [along(turned.plane[0]), along(turned.plane[1])];
  return scaling(across.factor, down.factor, [across.shift, down.shift]);
}

function turn(image: Image, plane: Image["plane"]): Image {
  const [across, down] = plane.map((axis) => image.orientation?.[image.plane.indexOf(axis)]);
  const middles = planeAxes(image).map(({ name, size }) => [name, Math.floor(size / 2)]);
  const turned: Image = {
    ...image,
    plane,
    orientation: [across, down],
    defaultIndex: { ...image.defaultIndex, ...Object.fromEntries(middles) },
  };
  const [a, b, c, d, e, f] = image.placement;
  const flips = turnTransform([Math.sign(a), b, c, Math.sign(d), e, f], image, turned);
  return { ...turned, placement: chain(scaling(1, stretchDown(turned)), flips) };
}

const turnings = new WeakMap<Image, Map<string, Image>>();

/** The image with these of its axes across and down; absent if it lacks one, or has its channels along one. */
export function facing(image: Image, names: AxisPair): Image | undefined {
  const positionOf = (name: string) =>
    Object.hasOwn(image.channels[0]?.at ?? {}, name) ? -1 : image.axes.findIndex((axis) => axis.name === name);
  const plane = [positionOf(names[0]), positionOf(names[1])] as const;
  if (plane.includes(-1) || plane[0] === plane[1]) return undefined;
  if (`${plane}` === `${image.plane}`) return image;
  const known = turnings.get(image) ?? new Map<string, Image>();
  const turned = known.get(`${plane}`) ?? turn(image, plane);
  turnings.set(image, known.set(`${plane}`, turned));
  return turned;
}

/** Whether one scale holds both across and down. */
export function isToScale(image: Image): boolean {
  const [across, down] = planeAxes(image).map(({ unit }) => unit);
  return areComparable(across, down) || [across, down].every(isUncalibrated);
}
