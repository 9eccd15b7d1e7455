/** The blocks of a GIF. It has no index, so all of it is walked through. */

export interface Frame {
  /** Where its blocks begin and end in the file. */
  start: number;
  end: number;
  left: number;
  top: number;
  width: number;
  height: number;
  isInterlaced: boolean;
  /** Where its colours lie, its own or the file's. */
  palette: [start: number, end: number];
  transparent: number | undefined;
  /** What becomes of it before the next one is drawn. */
  disposal: "kept" | "cleared" | "undone";
  /** In hundredths of a second. */
  delay: number;
  /** Where its compressed pixels begin. */
  pixels: number;
}

export interface Gif {
  width: number;
  height: number;
  /** Where the header and the file's own palette end. */
  headerEnd: number;
  frames: Frame[];
  comments: string[];
  isCutShort: boolean;
}

const BLOCK = { extension: 0x21, image: 0x2c, trailer: 0x3b };
const EXTENSION = { control: 0xf9, comment: 0xfe };
const SCREEN_BYTES = 13;

function paletteBytes(flags: number): number {
  return flags & 0x80 ? 6 << (flags & 7) : 0;
}

/** Data comes in runs that each begin with their length. Gives where they end, which is past a file that is cut. */
export function eachRun(bytes: Uint8Array, start: number, visit?: (run: Uint8Array) => void): number {
  let at = start;
  for (let length = bytes[at]; length; length = bytes[at]) {
    visit?.(bytes.subarray(at + 1, at + 1 + length));
    at += 1 + length;
  }
  return at + 1;
}

export function readGif(bytes: Uint8Array): Gif {
  const byte = (at: number) => bytes[at] ?? 0;
  const word = (at: number) => byte(at) | (byte(at + 1) << 8);
  const headerEnd = SCREEN_BYTES + paletteBytes(byte(10));
  const gif: Gif = { width: word(6), height: word(8), headerEnd, frames: [], comments: [], isCutShort: false };
  let control: number | undefined;
  for (let at = headerEnd; at < bytes.length && bytes[at] !== BLOCK.trailer; gif.isCutShort = at > bytes.length) {
    if (bytes[at] === BLOCK.extension) {
      if (bytes[at + 1] === EXTENSION.control) control = at;
      const note = (run: Uint8Array) => gif.comments.push(new TextDecoder().decode(run));
      at = eachRun(bytes, at + 2, bytes[at + 1] === EXTENSION.comment ? note : undefined);
    } else if (bytes[at] === BLOCK.image) {
      const pixels = at + 10 + paletteBytes(byte(at + 9));
      const flags = control === undefined ? 0 : byte(control + 3);
      const disposal = (flags >> 2) & 7;
      const frame: Frame = {
        start: control ?? at,
        end: eachRun(bytes, pixels + 1),
        left: word(at + 1),
        top: word(at + 3),
        width: word(at + 5),
        height: word(at + 7),
        isInterlaced: (byte(at + 9) & 0x40) !== 0,
        palette: pixels > at + 10 ? [at + 10, pixels] : [SCREEN_BYTES, headerEnd],
        transparent: control !== undefined && flags & 1 ? byte(control + 6) : undefined,
        // Before the first frame there is nothing to go back to.
        disposal: disposal === 2 ? "cleared" : disposal === 3 && gif.frames.length > 0 ? "undone" : "kept",
        delay: control === undefined ? 0 : word(control + 4),
        pixels,
      };
      if (frame.end <= bytes.length) gif.frames.push(frame);
      [at, control] = [frame.end, undefined];
    } else at++;
  }
  return gif;
}
