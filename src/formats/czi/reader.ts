/** Zeiss's CZI: sub-blocks that lie anywhere on a plane, at any resolution, and are pasted into a grid of chunks here. */

import * as v from "valibot";
import type { Level } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import { messageOf, type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { SceneNode } from "../../model/scene.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { evenStep } from "../file/planes.ts";
import { fileReader } from "../file/reader.ts";
import type { Inlay } from "../reader.ts";
import { parseXml } from "../xml.ts";
import { fetchBlock, inlayOf } from "./block-level.ts";
import { faultsOf } from "./faults.ts";
import { Metadata } from "./metadata.ts";
import { type Calibration, type Field, groupOf, nodeOf, scenesOf, tilesApart } from "./scenes.ts";
import { type Contents, readContents, readTimeStamps, readXml } from "./segments.ts";

const Storage = v.object({ part: v.string(), level: v.number() });

interface Index extends Calibration {
  contents: Contents;
  xml?: string;
  scenes: Field[];
  /** From where each sub-block begins to the next segment that is known. */
  rooms: Map<number, number>;
  warnings: Problem[];
}

/** The pixels can be shown without it. */
function parseMetadata(file: ByteFile, xml: string | undefined): { metadata: Metadata; warnings: Problem[] } {
  const without = (fault: string) => ({
    metadata: new Metadata(undefined),
    warnings: [warning("invalid-metadata", `${fault} It is shown without sizes, names and colours.`)],
  });
  if (!xml) return without(`${file.name} has no metadata.`);
  try {
    return { metadata: new Metadata(parseXml(xml, `The metadata of ${file.name}`)), warnings: [] };
  } catch (error) {
    return without(messageOf(error));
  }
}

function roomsOf(file: ByteFile, { blocks, metadataAt, attachmentsAt }: Contents): Map<number, number> {
  const starts = [...blocks.map(({ at }) => at), metadataAt, attachmentsAt].sort((a, b) => a - b);
  return new Map(starts.map((at, i) => [at, (starts[i + 1] ?? file.size) - at]));
}

async function index(file: ByteFile): Promise<Index> {
  const contents = await readContents(file);
  const xml = await readXml(file, contents);
  const { metadata, warnings } = parseMetadata(file, xml);
  const scenes = scenesOf(contents.blocks, metadata);
  if (scenes.length === 0) {
    if (!contents.recovered) throw file.damaged("its directory lists no pixels at full resolution");
    throw new ViewerError("truncated", `${file.name} is cut short or unfinished, and holds no pixels.`, {
      advice: "Copy it again.",
    });
  }
  const times = nth(scenes, 0).mosaic.outer.find(({ name }) => name === "t")?.size;
  const timeStep = times && (metadata.timeStep ?? evenStep(await readTimeStamps(file, contents, times)));
  warnings.unshift(...faultsOf(file, contents, scenes, metadata));
  return { contents, xml, metadata, timeStep, scenes, rooms: roomsOf(file, contents), warnings };
}

function fieldAt({ scenes }: Index, part: string): Field {
  const [scene = 0, tile] = part.split(" ").map(Number);
  return tile === undefined ? nth(scenes, scene) : nth(nth(scenes, scene).tiles, tile);
}

function nodeAt(file: ByteFile, index: Index, part: string | undefined): SceneNode {
  const { scenes } = index;
  if (part === undefined)
    return scenes.length > 1 ? groupOf(file, scenes, index) : nodeOf(file, nth(scenes, 0), file.name, index);
  const field = fieldAt(index, part.replace(" tiles", ""));
  if (!part.endsWith(" tiles")) return nodeOf(file, field, field.name, index);
  return tilesApart(file, field, scenes.length > 1 ? field.name : file.name, index);
}

function inlays(file: ByteFile, index: Index, level: Level, coords: number[]): Inlay[] | undefined {
  if (!v.is(Storage, level.storage)) return undefined;
  const { contents, rooms } = index;
  const { mosaic } = fieldAt(index, level.storage.part);
  const { factor } = nth(mosaic.layers, level.storage.level);
  const blocks = mosaic.blocksIn(level.storage.level, level, coords);
  if (!blocks && contents.recovered)
    throw new ViewerError("truncated", `${file.name} does not hold this plane: it ends before it.`);
  return (blocks ?? []).map((block) => {
    if (block.filePart === contents.filePart) return inlayOf(file, mosaic, factor, block, rooms.get(block.at) ?? 0);
    throw new ViewerError(
      "unsupported",
      `These pixels of ${file.name} lie in another file, part ${block.filePart} of a set.`,
      {
        advice: "Save the set from ZEN as one file.",
      },
    );
  });
}

export const reader = fileReader<Index>("czi", {
  index,
  open: (file, index, { part }) => ({
    node: nodeAt(file, index, part),
    warnings: part === undefined ? index.warnings : [],
  }),
  documents: (_, { xml }) => (xml ? [{ name: "ImageDocument", text: xml }] : []),
  inlays,
  fetchChunk: (file, _, level, coords) => fetchBlock(file, level, coords),
});
