/** How each channel of an image is shown: the file's settings, under the View's. */

import {
  baseLevel,
  type Channel,
  freeAxes,
  type Image,
  type Index,
  type Level,
  levelOfAtLeast,
  openingIndex,
  storedOf,
} from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { type Plane, planeAt } from "../../model/raster.ts";
import type { Tint } from "../../model/shading.ts";
import type { Survey } from "../../model/statistics.ts";
import { principalOf } from "../layout/members.ts";
import type { Entry } from "../scene/entry.ts";
import type { Scene } from "../scene/scene.ts";
import { firstImageIn } from "../scene/tree.ts";
import { type ChannelChange, mergeChannels, type View } from "../view.ts";
import { channelSetId } from "./channel-sets.ts";

export interface Look extends Tint, Pick<Channel, "name" | "at" | "bounds" | "low" | "high"> {
  /** Its position among the image's channels. */
  channel: number;
  visible: boolean;
  /** Names the measurement that supplies a limit that is missing. */
  surveyKey: string;
  /** Changes when the sampled members turn out to differ from what was guessed. */
  surveyVersion: number;
  survey(): Survey;
}

/** The side, in pixels, of the level that is measured: enough for a lone image's detail, little for one of many. */
function measuredSide({ root }: Scene): number {
  return root.children.length <= 16 && root.group?.kind !== "plate" ? 512 : 128;
}

export function contrastOf(scene: Scene, view: View): NonNullable<View["contrast"]> {
  const { group } = principalOf(scene.root, view.layout ?? {});
  return view.contrast ?? (scene.isLone || group?.comparable ? "shared" : "file");
}

export function isLeadSet(scene: Scene, setId: string): boolean {
  return scene.channelSets.keys().next().value === setId;
}

/** A set that differs from the first only in its data type follows the first's settings, but for the limits. */
function setChanges(scene: Scene, view: View, image: Image): ChannelChange[] {
  const id = channelSetId(image);
  if (isLeadSet(scene, id)) return view.channels ?? [];
  const lead = scene.channelSets.values().next().value?.image.channels;
  const isTwin =
    lead?.length === image.channels.length && lead.every(({ name }, i) => name === image.channels[i]?.name);
  const followed =
    isTwin && contrastOf(scene, view) === "shared" ? view.channels?.map(({ window, ...change }) => change) : [];
  return mergeChannels(followed, view.channelSets?.[id]);
}

/** The level that stands for an image when it is measured. */
export function measuredLevel(scene: Scene, image: Image): Level {
  return levelOfAtLeast(image, measuredSide(scene));
}

/** Axes not in `index` are at their opening. */
function measuredPlane(scene: Scene, image: Image, index: Index, level = measuredLevel(scene, image)): Plane {
  return planeAt(image, level, { ...openingIndex(image), ...index });
}

/** The images measured for a set: its first, and those sampled across the scene. */
export function sampleOf(scene: Scene, first: Image): Image[] {
  const images = scene.sample.flatMap((member) => firstImageIn(member)?.image ?? []);
  const isFirst = (image: Image) => image.url === first.url && baseLevel(image).path === baseLevel(first).path;
  return [first, ...images.filter((image) => channelSetId(image) === channelSetId(first) && !isFirst(image))];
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
    planes: pooled.flatMap((position) => images.map((image) => measuredPlane(scene, image, position))),
    spares: [
      ...elsewhere.map((index) => measuredPlane(scene, first, { ...index, ...at })),
      ...(first.levels.length > 1 ? [measuredPlane(scene, first, at, baseLevel(first))] : []),
    ],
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
      surveyVersion: shared ? scene.sample.reduce((sum, { revision }) => sum + revision, 0) : 0,
      survey: () => surveyOf(scene, shared ? sampleOf(scene, owner) : [owner], channel),
    };
  });
}

/** The looks that the images of a set share. */
export function looksOfSet(scene: Scene, view: View, image: Image): Look[] {
  const id = channelSetId(image);
  return resolve(scene, scene.channelSets.get(id)?.image ?? image, true, setChanges(scene, view, image), false);
}

export function looksOf(scene: Scene, view: View, entry: Entry, image: Image): Look[] {
  const id = channelSetId(image);
  const contrast = contrastOf(scene, view);
  const shared = contrast === "shared";
  const { color } = entry.member.rendering ?? {};
  const changes = [
    color ? image.channels.map(() => ({ color })) : [],
    setChanges(scene, view, image),
    view.images?.[entry.key]?.channels,
  ];
  const owner = shared ? (scene.channelSets.get(id)?.image ?? image) : image;
  return resolve(scene, owner, shared, changes.reduce<ChannelChange[]>(mergeChannels, []), contrast === "auto");
}

/** The looks of an image's stored values. The View's switches are those of a palette's colours, and do not hide these. */
export function storedLooksOf(scene: Scene, view: View, entry: Entry, image: Image): Look[] {
  const looks = looksOf(scene, view, entry, storedOf(image));
  return image.indexed ? looks.map((look) => ({ ...look, visible: true })) : looks;
}
