import { viewOf } from "../../codecs/codec.ts";
import { decode as inflate } from "../../codecs/deflate.ts";
import { MIB } from "../../model/limits.ts";
import { decodeText } from "../../model/text.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { noteExif } from "./exif.ts";
import type { Picture } from "./picture.ts";

const INDEXED = 3;
const SAMPLES: Record<number, number | undefined> = { 0: 1, 2: 3, [INDEXED]: 3, 4: 2, 6: 4 };
const METRES_PER_INCH = 0.0254;
const MOST_CHUNKS = 1000;
const MOST_TEXTS = 64;

/** A keyword, then fields that depend on the type, then the text. */
async function factIn(type: string, body: Uint8Array): Promise<string> {
  const end = body.indexOf(0);
  const start = type === "iTXt" ? body.indexOf(0, body.indexOf(0, end + 3) + 1) + 1 : end + (type === "zTXt" ? 2 : 1);
  const isPacked = type === "zTXt" || (type === "iTXt" && body[end + 1] === 1);
  const stored = body.subarray(start);
  const unpack = async () => inflate(stored, { most: MIB });
  const text = isPacked ? await unpack().catch(() => new Uint8Array()) : stored;
  return `${decodeText(body.subarray(0, end))} = ${decodeText(text)}`;
}

/** Reads the chunks that come before the pixels. */
export async function readPng(file: ByteFile): Promise<Picture> {
  const header = await file.view(16, 13, "its header");
  const [depth, colourType] = [header.getUint8(8), header.getUint8(9)];
  const samples = SAMPLES[colourType];
  if (!samples) throw file.damaged(`it has the unknown colour type ${colourType}`);
  const picture: Picture = {
    width: header.getUint32(0),
    height: header.getUint32(4),
    samples,
    dtype: depth === 16 ? "uint16" : "uint8",
    facts: [`Bit depth = ${depth}`, `Colour type = ${colourType}`],
  };
  for (let at = 33, count = 0; count < MOST_CHUNKS; count++) {
    const lead = await file.metadata(at, 8, "its header");
    const [length, type] = [viewOf(lead).getUint32(0), String.fromCharCode(...lead.subarray(4))];
    if (type === "IDAT") break;
    const body = () => file.metadata(at + 8, length, "its header");
    if (type === "tRNS" && colourType === INDEXED && length > 0) picture.samples = 4;
    if (type === "acTL") picture.isAnimated = viewOf(await body()).getUint32(0) > 1;
    if (type === "eXIf") noteExif(picture, await body());
    if (/^(tE|zT|iT)Xt$/.test(type) && picture.facts.length < MOST_TEXTS)
      picture.facts.push(await factIn(type, await body()));
    if (type === "pHYs") {
      const view = viewOf(await body());
      const dots = (offset: number) => view.getUint32(offset) * METRES_PER_INCH;
      if (view.getUint8(8) === 1) picture.density = [dots(0), dots(4)];
    }
    at += 12 + length;
  }
  return picture;
}
