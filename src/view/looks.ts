/** How each channel of an image is shown: the file's settings, under the View's. */

import {
  baseLevel,
  type Channel,
  freeAxes,
  type Image,
  type Index,
  indexInLevel,
  levelOfAtLeast,
} from "../model/image.ts";
import { clamp, nth } from "../model/numbers.ts";
import { type Plane, planeOf } from "../model/raster.ts";
import type { Tint } from "../model/shading.ts";
import type { Survey } from "../model/statistics.ts";
import { channelSetId } from "./channel-sets.ts";
import type { Entry } from "./entry.ts";
import { principalOf } from "./members.ts";
import type { Scene } from "./scene.ts";
import { type ChannelChange, mergeChannels, type View } from "./view.ts";

export interface Look extends Tint, Pick<Channel, "name" | "at" | "bounds" | "low" | "high"> {
  /** Its position among the image's channels. */
  channel: number;
  visible: boolean;
  /** Names the measurement that supplies a limit that is missing. */
  surveyKey: string;
  survey(): Survey;
}

/** The side, in pixels, of the level that is measured: enough for a lone image's detail, little for one of many. */
function measuredSide({ root }: Scene): number {
  return root.children.length <= 16 && root.group?.kind !== "plate" ? 512 : 128;
}

/** The position on every free axis. */
export function indexOf(scene: Scene, view: View): Index {
  return Object.fromEntries(
    [...scene.axes.values()].map(({ name, size }) => {
      const chosen = Object.hasOwn(view.index, name) ? view.index[name] : scene.openingIndex[name];
      return [name, clamp(chosen ?? 0, 0, size - 1)];
    }),
  );
}

export function contrastOf(scene: Scene, view: View): NonNullable<View["contrast"]> {
  const { group } = principalOf(scene.root, view.layout ?? {});
  return view.contrast ?? (scene.isLone || group?.comparable ? "shared" : "file");
}

export function isLeadSet(scene: Scene, setId: string): boolean {
  return scene.channelSets.keys().next().value === setId;
}

function setChanges(scene: Scene, view: View, setId: string): ChannelChange[] | undefined {
  return isLeadSet(scene, setId) ? view.channels : view.channelSets?.[setId];
}

/** The planes that stand for a channel of some images when it is measured. */
export function measuredPlanes(scene: Scene, images: Image[], at: Index, index: Index): Plane[] {
  return images.map((image) => {
    const level = levelOfAtLeast(image, measuredSide(scene));
    return planeOf(image, level, indexInLevel(image, level, { ...index, ...at }));
  });
}

/** The images measured for a set: those sampled across the scene, else its first. */
export function sampleOf(scene: Scene, first: Image): Image[] {
  const id = channelSetId(first);
  const sample = scene.sample.filter((image) => channelSetId(image) === id && image.url !== first.url);
  return [first, ...sample];
}

/** Always of the opening plane, so that a link need not carry the result to give the same picture. */
function surveyOf(scene: Scene, images: Image[], channel: number): Survey {
  const first = nth(images, 0);
  const photo = first.rgb && channel < 3;
  const { at } = nth(first.channels, channel);
  const pooled = photo ? first.channels.slice(0, 3).map((color) => color.at) : [at];
  const deep = freeAxes(first).filter(({ size }) => size > 1);
  const elsewhere = (deep.length > 0 ? [0.5, 0.25, 0.75, 0, 1] : []).map((share) =>
    Object.fromEntries(deep.map(({ name, size }) => [name, Math.round(share * (size - 1))])),
  );
  return {
    planes: pooled.flatMap((position) => measuredPlanes(scene, images, position, scene.openingIndex)),
    spares: elsewhere.flatMap((index) => measuredPlanes(scene, [first], at, index)),
    photo,
  };
}

function resolve(scene: Scene, owner: Image, shared: boolean, changes: ChannelChange[], ignoreLimits: boolean): Look[] {
  return owner.channels.map(({ low, high, ...own }, channel) => {
    const { window, ...change } = changes[channel] ?? {};
    const limits = window ? { low: window[0], high: window[1] } : ignoreLimits ? {} : { low, high };
    const measured = owner.rgb && channel < 3 ? "rgb" : channel;
    return {
      ...own,
      colormap: null,
      ...change,
      ...limits,
      channel,
      surveyKey: `${shared} ${owner.url} ${baseLevel(owner).path} ${measured}`,
      survey: () => surveyOf(scene, shared ? sampleOf(scene, owner) : [owner], channel),
    };
  });
}

/** The looks that the images of a set share. */
export function looksOfSet(scene: Scene, view: View, image: Image): Look[] {
  const id = channelSetId(image);
  return resolve(scene, scene.channelSets.get(id)?.image ?? image, true, setChanges(scene, view, id) ?? [], false);
}

export function looksOf(scene: Scene, view: View, entry: Entry, image: Image): Look[] {
  const id = channelSetId(image);
  const contrast = contrastOf(scene, view);
  const shared = contrast === "shared";
  const { color } = entry.member.rendering ?? {};
  const changes = [
    color ? image.channels.map(() => ({ color })) : [],
    setChanges(scene, view, id),
    view.images?.[entry.key]?.channels,
  ];
  const owner = shared ? (scene.channelSets.get(id)?.image ?? image) : image;
  return resolve(scene, owner, shared, changes.reduce<ChannelChange[]>(mergeChannels, []), contrast === "auto");
}
