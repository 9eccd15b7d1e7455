/** Some servers answer for any file that they do not have with a web page, and call that success. */

import type { Client } from "./client.ts";
import { StatusError } from "./errors.ts";
import type { Reply } from "./reply.ts";

/** Stands in place of the bytes of a file. */
export const WEB_PAGE = "web page";
export type WebPage = typeof WEB_PAGE;

const OPENING_BYTES = 1024;
const PROLOGUE = /^(\s|<\?xml[^>]*>|<!--[\s\S]*?-->)*/;
const DOCUMENT = /^<(!doctype\s+html|html)[\s>]/i;
const FRAGMENT = /^<(!--|(!doctype|head|body|meta|title|link|script|style|div|h\d|p|pre|center|a)[\s>])[^\0]*$/i;

/** Neither sign is enough alone: pixels may begin with "<", and some servers label any unknown file as HTML. */
export function isWebPage(bytes: Uint8Array, reply: Pick<Reply, "isLabelledHtml">): boolean {
  const [first = 0] = bytes;
  const mayBeText = first === 0x3c || first === 0xef || (first > 0 && first <= 0x20);
  if (!mayBeText) return false;
  const text = new TextDecoder().decode(bytes.subarray(0, OPENING_BYTES)).replace(PROLOGUE, "");
  return DOCUMENT.test(text) || (reply.isLabelledHtml && FRAGMENT.test(text));
}

/** Asks the server afresh for the opening of a file. Gives `undefined` for one that is absent. */
export function servesWebPage(client: Client, url: string, signal?: AbortSignal): Promise<boolean | undefined> {
  const look = async (reply: Reply) => isWebPage(await reply.start(OPENING_BYTES), reply);
  return client.send({ url, range: `0-${OPENING_BYTES - 1}`, signal }, look).catch((error: unknown) => {
    if (error instanceof StatusError && error.status === 416) return client.send({ url, fresh: true, signal }, look);
    throw error;
  });
}
