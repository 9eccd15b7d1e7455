/** The reader of several files at once, of any formats: as one image if they fit together, else as a collection. */

import * as v from "valibot";
import { baseLevel, type Image, storedOf, withPalette, ZARR } from "../../model/image.ts";
import { nth, range, spread } from "../../model/numbers.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { Address, Group, Member, Opened, OpenRequest } from "../../model/scene.ts";
import { count } from "../../model/text.ts";
import { joinUrl, lastSegment } from "../../stores/url.ts";
import { stridesOf } from "../file/values.ts";
import type { Inlay, Reader, Shelf } from "../reader.ts";
import { remembered } from "../remembered.ts";
import type { Stack } from "./names.ts";
import { PackedUrls, packUrls, urlAt } from "./packed-urls.ts";
import { differenceOf, placeAxes, stackImages } from "./stacked-image.ts";

const NAME = "stack";
/** So many files are compared when the stack is opened, and each of the rest when it is first shown. */
const FILES_COMPARED = 16;
const MOST_CHANNELS_READ = 64;
const IMAGE_BYTES = 4096;

const StackSchema = v.object({
  name: v.string(),
  axes: v.array(v.object({ name: v.picklist(["t", "c", "z"]), labels: v.array(v.string()) })),
  urls: v.array(v.string()),
});
const Listed = v.object({
  name: v.string(),
  address: v.object({
    url: v.string(),
    part: v.optional(v.string()),
    listedBy: v.optional(v.string()),
    context: v.optional(v.unknown()),
  }),
});
const Context = v.union([v.object({ stack: StackSchema }), v.object({ members: v.array(Listed) })]);

const Readers = v.optional(v.array(v.string()));
const FileRequest = v.pipe(v.string(), v.parseJson(), v.object({ url: v.string(), reader: Readers }));

/** `places` and `counts` say along which axes of the level the files lie, and how many along each. */
const Storage = v.object({
  files: PackedUrls,
  first: v.string(),
  reader: Readers,
  places: v.array(v.number()),
  counts: v.array(v.number()),
  level: v.number(),
  /** It is made of the files' stored values, not of the colours of their palettes. */
  isIndexed: v.boolean(),
});

export function addressOfSeveral(context: v.InferOutput<typeof Context>): Address {
  const url = "stack" in context ? (context.stack.urls.find(Boolean) ?? "") : nth(context.members, 0).address.url;
  return { url: joinUrl(url, ".."), part: "stack" in context ? context.stack.name : "files", listedBy: NAME, context };
}

export function memberAt(url: string): Member {
  return { path: "", name: lastSegment(url), address: { url } };
}

export function collectionOf(name: string, listed: Omit<Member, "path">[]): Group {
  const members = listed.map((member) => ({ ...member, path: member.name }));
  return { kind: "collection", name, format: "Several files", arrangement: "grid", members };
}

const openedOnce = remembered(
  (shelf, key) => shelf.open(v.parse(FileRequest, key)),
  () => IMAGE_BYTES,
);

function openedAt(shelf: Shelf, url: string, reader: string[] | undefined): Promise<Opened> {
  return openedOnce(shelf, JSON.stringify({ url, reader }));
}

async function imageAt(shelf: Shelf, url: string, reader: string[] | undefined): Promise<Image> {
  const { node } = await openedAt(shelf, url, reader);
  if (node.kind === "image") return node.image;
  throw new ViewerError("contradiction", `${lastSegment(url)} holds several images, so it does not fit in the stack.`);
}

function gapsIn({ axes, urls }: Stack): Problem[] {
  const strides = stridesOf(axes.map(({ labels }) => labels.length));
  const gaps = range(urls.length).filter((place) => !urls[place]);
  const named = gaps
    .slice(0, 5)
    .map((place) => axes.map(({ labels }, i) => labels[Math.floor(place / nth(strides, i)) % labels.length]).join(" "));
  const message = `There is no file for ${named.join(", ")}${gaps.length > 5 ? ` or ${count(gaps.length - 5, "other")}` : ""}.`;
  return gaps.length > 0 ? [warning("missing-planes", message)] : [];
}

async function openStack(shelf: Shelf, request: OpenRequest, stack: Stack): Promise<Opened> {
  const [{ name, axes, urls }, { reader }] = [stack, request];
  const [present, counts] = [urls.filter(Boolean), axes.map(({ labels }) => labels.length)];
  const c = axes.findIndex((axis) => axis.name === "c");
  const channelOf = (place: number) => Math.floor(place / nth(stridesOf(counts), c)) % nth(counts, c);
  const ofChannels = range(Math.min(counts[c] ?? 0, MOST_CHANNELS_READ)).map(
    (channel) => urls.find((url, place) => url && channelOf(place) === channel) ?? "",
  );
  const compared = [
    nth(present, 0),
    ...ofChannels,
    ...spread(present.length, FILES_COMPARED).map((i) => nth(present, i)),
  ];
  const [images, warnings, failures]: [Map<string, Image>, Problem[], ViewerError[]] = [new Map(), [], []];
  const distinct = [...new Set(compared)];
  const outcomes = await Promise.allSettled(distinct.map((url) => imageAt(shelf, url, reader)));
  for (const [i, outcome] of outcomes.entries()) {
    if (outcome.status === "fulfilled") images.set(nth(distinct, i), outcome.value);
    else if (outcome.reason instanceof ViewerError) failures.push(outcome.reason);
    else throw outcome.reason;
  }
  const [[firstUrl = "", first] = []] = images;
  const obstacle =
    failures.find(({ code }) => code === "contradiction")?.message.replace(/,.*/, "") ??
    (first && [...images.values()].map((image) => differenceOf(first, image)).find(Boolean));
  if (!first || obstacle || (first.reader === ZARR && !request.stack)) {
    if (obstacle) warnings.push(warning("contradiction", `The files cannot be stacked: ${obstacle}.`));
    return { node: collectionOf(name, present.map(memberAt)), warnings };
  }

  const isShared = ({ shape }: Image["levels"][number], i: number) =>
    [...images.values()].every(({ levels }) => `${levels[i]?.shape}` === `${shape}`);
  const depth = first.levels.findIndex((level, i) => !isShared(level, i));
  const byChannel = range(counts[c] ?? 0).map((channel) => images.get(ofChannels[channel] ?? "") ?? first);
  const storage = { files: packUrls(urls), first: firstUrl, reader, places: placeAxes(first, axes).places, counts };
  const stacked = (isIndexed: boolean): Image => {
    const faceOf = (file: Image) => (isIndexed ? storedOf(file) : file);
    const common = { ...faceOf(first), levels: faceOf(first).levels.slice(0, depth < 0 ? undefined : depth) };
    const storageOf = (level: number) => ({ ...storage, level, isIndexed });
    return { ...stackImages(common, stack, byChannel.map(faceOf), storageOf), reader: NAME };
  };
  const palette = [...images.values()].every(({ indexed }) => indexed) && baseLevel(first).palette;
  const image = palette ? withPalette(stacked(false), stacked(true), palette.colors) : stacked(false);
  // Files that are alike have the same faults, so one warning of each kind stands for the rest.
  for (const url of images.keys()) {
    const own = (await openedAt(shelf, url, reader)).warnings;
    warnings.push(...own.filter(({ code }) => !warnings.some((earlier) => earlier.code === code)));
  }
  warnings.push(...failures.map(({ code, message }) => warning(code, message)), ...gapsIn(stack));
  return { node: { kind: "image", image }, warnings };
}

export const reader: Reader = {
  async open(shelf, request) {
    const context = v.parse(Context, request.context);
    if ("stack" in context) return openStack(shelf, request, context.stack);
    return { node: collectionOf(count(context.members.length, "image"), context.members), warnings: [] };
  },
  async documents(shelf, _, [level]) {
    if (!level) return [];
    const { first, reader } = v.parse(Storage, level.storage);
    return shelf.documents(await imageAt(shelf, first, reader));
  },
  async inlays(shelf, _, { storage, shape, chunks }, coords) {
    const { files, first, reader, places, counts, level: position, isIndexed } = v.parse(Storage, storage);
    // Where the files have such an axis themselves, a chunk may reach into several.
    let wanted = [{ place: 0, origin: shape.map(() => 0) }];
    for (const [i, axis] of places.entries()) {
      const [each, start] = [nth(shape, axis) / nth(counts, i), nth(coords, axis) * nth(chunks, axis)];
      const [from, to] = [
        Math.floor(start / each),
        Math.min(nth(counts, i), Math.ceil((start + nth(chunks, axis)) / each)),
      ];
      wanted = wanted.flatMap(({ place, origin }) =>
        range(to - from).map((n) => ({
          place: place * nth(counts, i) + from + n,
          origin: origin.with(axis, (from + n) * each),
        })),
      );
    }
    const inlayOf = async ({ place, origin }: (typeof wanted)[number]): Promise<Inlay[]> => {
      const address = urlAt(files, place);
      if (address === undefined) return [];
      const faceAt = (url: string) => imageAt(shelf, url, reader).then((file) => (isIndexed ? storedOf(file) : file));
      const [model, image] = await Promise.all([faceAt(first), faceAt(address)]);
      const level = image.levels[position];
      const difference = differenceOf(image, model) ?? `${image.name} has other levels than ${model.name}`;
      if (!level || differenceOf(image, model) || `${level.shape}` !== `${model.levels[position]?.shape}`) {
        throw new ViewerError("contradiction", `A file does not fit in the stack: ${difference}.`, {
          advice: "Open it alone.",
        });
      }
      const added = shape.length - level.shape.length;
      return [
        {
          reader: image.reader,
          url: image.url,
          level,
          origin,
          axes: shape.map((_, axis) => Math.max(-1, axis - added)),
        },
      ];
    };
    return (await Promise.all(wanted.map(inlayOf))).flat();
  },
  fetchChunk: async () => undefined,
};
