import { hashText } from "../../model/hash.ts";
import { baseLevel, type Channel, type Image } from "../../model/image.ts";
import type { Entry } from "../scene/entry.ts";

/** Images with the same channel names and data type, which can therefore share display settings. */
export interface ChannelSet {
  id: string;
  /** The first one found. Its file's settings stand for the set's. */
  entry: Entry;
  image: Image;
}

const ids = new WeakMap<Channel[], string>();

export function channelSetId(image: Image): string {
  let id = ids.get(image.channels);
  if (id === undefined) {
    id = hashText(
      JSON.stringify([baseLevel(image).dtype, ...image.channels.map(({ name, at }) => [name, at])]),
    ).toString(36);
    ids.set(image.channels, id);
  }
  return id;
}
