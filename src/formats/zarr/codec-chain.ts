/** An array's codecs: those that act on bytes are ours, and those that make values of the bytes are zarrita's. */

import { CODECS } from "../../codecs/table.ts";
import { type JsonObject, textOf } from "../json.ts";

export interface Codec {
  name: string;
  configuration: JsonObject;
}

/** The codecs of Zarr v2 go by the same names in v3, with or without this prefix. */
export function shortName({ name }: Codec): string {
  return name.replace(/^numcodecs\./, "");
}

/** Both lists are in the order of encoding. */
export function splitChain(codecs: Codec[]): { onValues: Codec[]; onBytes: Codec[] } {
  const isOurs = (name: string) => Object.hasOwn(CODECS, name) && name !== "delta" && name !== "packbits";
  const start = codecs.findLastIndex((codec) => !isOurs(shortName(codec))) + 1;
  return { onValues: codecs.slice(0, start), onBytes: codecs.slice(start) };
}

/** Those that may store values in another type than the array's. */
export function changesType(codec: Codec): boolean {
  return ["cast_value", "fixedscaleoffset"].includes(shortName(codec));
}

const KINDS: Record<string, string> = { int: "i", uint: "u", float: "f" };

/** NumPy's short form of a type, such as "<u2" for "uint16". */
function typeCode(type: unknown): string {
  const [, kind = "", bits] = /^(u?int|float)(\d+)$/.exec(textOf(type)) ?? [];
  const code = bits ? `${KINDS[kind]}${Number(bits) / 8}` : textOf(type);
  return code.replace(/^[<|=]|^>(?=.1$)/, "");
}

/**
 * Names the first of these codecs that zarrita does not know, or would decode wrongly without a word.
 * `stored` is the array's type as Zarr gives it.
 */
export function unreadableAmong(onValues: Codec[], stored: string, format: 2 | 3): string | undefined {
  const objectionTo = (codec: Codec, position: number) => {
    const { dtype = stored, astype } = codec.configuration;
    const name = shortName(codec);
    const before = onValues.slice(0, position);
    switch (name) {
      case "bytes":
      case "bitround":
      case "cast_value":
      case "scale_offset":
        return undefined;
      case "transpose":
        return before.some((other) => other.name === name) ? "more than one transpose" : undefined;
      case "delta": {
        const isPlain = [dtype, astype ?? dtype].every((type) => typeCode(type) === typeCode(stored));
        return isPlain && !before.some(changesType) ? undefined : "a delta filter in another type than the array's";
      }
      case "fixedscaleoffset": {
        const isSwapped = typeCode(astype ?? dtype).startsWith(">") !== stored.startsWith(">");
        return format === 2 && !isSwapped ? undefined : `this form of the codec "${name}"`;
      }
      default:
        return `the codec "${name}"${Object.hasOwn(CODECS, name) ? " in that position" : ""}`;
    }
  };
  return onValues.map(objectionTo).findLast(Boolean);
}
