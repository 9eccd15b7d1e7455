/**
 * A View as the fragment of a link: `v`, its version, a dot, then its JSON, deflated and in base64url. Plain JSON,
 * which is easier for a script to write, is read too.
 */

import { deflateSync, Inflate } from "fflate";
import { LIMITS } from "../../model/limits.ts";
import { messageOf, type Problem, warning } from "../../model/problem.ts";
import { decodePath } from "../../stores/url.ts";
import { isRecord, type View, type ViewChange } from "../view.ts";
import { readStoredView } from "./stored-view.ts";

export function encodeView({ version, index, ...others }: View): string {
  const fields = Object.keys(index).length > 0 ? { index, ...others } : others;
  const packed = deflateSync(new TextEncoder().encode(JSON.stringify(fields)), { level: 9 });
  const base64 = btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join(""));
  return `v${version}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Input is fed in pieces, so that the limit stops a stream that inflates without end. */
const PIECE_BYTES = 1024;

function unpack(base64url: string): string {
  const packed = Uint8Array.from(atob(base64url.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  const decoder = new TextDecoder("utf-8", { fatal: true });
  let text = "";
  let bytes = 0;
  const inflater = new Inflate((piece, last) => {
    bytes += piece.length;
    if (bytes > LIMITS.viewBytes) throw new Error("it unpacks past the limit of 4 MiB");
    text += decoder.decode(piece, { stream: !last });
  });
  for (let at = 0; at < packed.length; at += PIECE_BYTES) {
    inflater.push(packed.subarray(at, at + PIECE_BYTES), at + PIECE_BYTES >= packed.length);
  }
  return text;
}

function parse(fragment: string): unknown {
  if (/^(\{|%7B)/i.test(fragment)) {
    if (fragment.length > LIMITS.viewBytes) throw new Error("it is past the limit of 4 MiB");
    return JSON.parse(decodePath(fragment));
  }
  const [, version, payload = ""] = /^v(\d+)\.([\w-]*)/.exec(fragment) ?? [];
  if (version === undefined) throw new Error("it does not start with a version");
  const fields: unknown = JSON.parse(unpack(payload));
  return isRecord(fields) ? { ...fields, version: Number(version) } : fields;
}

/** Never throws: whatever cannot be read is left out, with a warning. */
export function decodeView(fragment: string): { change?: ViewChange; problems: Problem[] } {
  if (fragment === "") return { problems: [] };
  try {
    return readStoredView(parse(fragment), "link");
  } catch (error) {
    const message = `The view in this link is damaged (${messageOf(error)}), so the default view is shown.`;
    return { problems: [warning("link", `${message} Ask for the whole link again.`)] };
  }
}
