import { MIB } from "../../model/limits.ts";
import { Lru } from "../../model/lru.ts";
import { cut, lengthOf, pastEnd } from "../bounds.ts";
import { concatenate } from "../collect.ts";
import { InFlight } from "../in-flight.ts";
import type { ByteRange, Span, Stretch } from "../store.ts";
import type { Client } from "./client.ts";
import { mayRefuseRange, rangeIgnored, StatusError, unknownSize, wrongRange } from "./errors.ts";
import type { Reply } from "./reply.ts";
import { Sizes } from "./size.ts";
import { isWebPage, servesWebPage, WEB_PAGE, type WebPage } from "./web-page.ts";

/** What came for a range. It is short if the file ends first. */
interface Piece {
  bytes: Uint8Array;
  /** The server ignored the range, and sent the whole file. */
  isWhole: boolean;
  isLabelledHtml: boolean;
  /** That of the file, if the server tells it. */
  size?: number;
}

/** The largest file that is taken whole from a server that ignores Range. */
const WHOLE_FILE_BYTES = 64 * MIB;
/** A server that ignores a suffix may well follow other ranges, so little is taken in its place. */
const WHOLE_FOR_SUFFIX_BYTES = MIB / 4;

const NOTHING: Piece = { bytes: new Uint8Array(), isWhole: false, isLabelledHtml: false };
const FIRST_BYTES: Span = { offset: 0, length: 2 };
/** Enough to tell a file's start from its end. */
const OPENING: Stretch = { offset: 0, length: 1024, atMost: true };

function pieceOf(bytes: Uint8Array, { isPartial, isLabelledHtml, contentRange }: Reply): Piece {
  return { bytes, isWhole: !isPartial, isLabelledHtml, size: contentRange?.size };
}

function tailOf(size: number, length: number): Span {
  return { offset: Math.max(size - length, 0), length: Math.min(length, size) };
}

/** Parts of files on one origin, by whichever requests its server follows. */
export class Ranges {
  readonly #client: Client;
  readonly #sizes: Sizes;
  readonly #wholeFiles: Lru<Uint8Array>;
  readonly #downloads = new InFlight<Piece | undefined>();
  /** Files that have proved too large to take whole. */
  readonly #tooLarge = new Lru<true>(MIB);
  /** Files that are labelled as HTML and are not. */
  readonly #mislabelled = new Lru<true>(MIB);
  /** Sizes that came with the first bytes of a file. */
  readonly #toldSizes = new Lru<number>(MIB);
  #followsSuffixes: boolean | undefined;
  #ignoresRanges = false;
  #hidesSizes = false;

  /** `wholeFiles` keeps what is sent whole, within one budget for all origins. */
  constructor(client: Client, wholeFiles: Lru<Uint8Array>) {
    this.#client = client;
    this.#sizes = new Sizes(client);
    this.#wholeFiles = wholeFiles;
  }

  async read(url: string, range: ByteRange, signal?: AbortSignal): Promise<Uint8Array | WebPage | undefined> {
    const kept = this.#wholeFiles.get(url);
    if (kept) return cut(url, kept, range);
    const piece = await this.#fetch(url, range, signal);
    if (!piece) return undefined;
    const { bytes } = piece;
    if (piece.isWhole) {
      if (isWebPage(bytes, piece)) return WEB_PAGE;
      const part = cut(url, bytes, range);
      this.#wholeFiles.set(url, bytes, bytes.length + url.length);
      return part;
    }
    if (piece.size && "offset" in range && range.offset === 0) this.#toldSizes.set(url, piece.size, url.length);
    // A server may follow a range on the page that it sends for an absent file.
    const isShort = bytes.length < lengthOf(range) && !range.atMost;
    if ("offset" in range && range.offset === 0 && range.atMost && isWebPage(bytes, piece)) return WEB_PAGE;
    if (isShort || (piece.isLabelledHtml && !this.#mislabelled.get(url))) {
      if (await servesWebPage(this.#client, url, signal)) return WEB_PAGE;
      if (isShort) throw pastEnd(url, range);
      this.#mislabelled.set(url, true, url.length);
    }
    return bytes;
  }

  async size(url: string, signal?: AbortSignal): Promise<number | undefined> {
    const size = this.#wholeFiles.get(url)?.length ?? this.#toldSizes.get(url) ?? (await this.#sizes.of(url, signal));
    return size === "unknown" ? undefined : size;
  }

  async #fetch(url: string, range: ByteRange, signal?: AbortSignal): Promise<Piece | undefined> {
    if (this.#ignoresRanges) {
      // One download serves all who want parts of a file. It still asks for a range, as this file may be different.
      const piece = await this.#downloads.join(url, signal, (shared) => this.#span(url, FIRST_BYTES, shared));
      if (!piece || piece.isWhole) return piece;
    }
    return "suffix" in range ? this.#suffix(url, range.suffix, signal) : this.#span(url, range, signal);
  }

  /** A server may send less of a range than it has, so the rest is asked for until the file ends. */
  async #span(url: string, { offset, length, atMost }: Stretch, signal?: AbortSignal): Promise<Piece | undefined> {
    const parts: Uint8Array[] = [];
    for (let start = offset; ; ) {
      const rest = { offset: start, length: offset + length - start };
      const piece = await this.#requestSpan(url, rest, signal);
      if (!piece || piece.isWhole) return piece;
      parts.push(piece.bytes);
      start += piece.bytes.length;
      // Where a short file is to be expected, it takes the server's word to believe that there is more.
      const hasEnded = piece.bytes.length === 0 || (atMost && start >= (piece.size ?? 0));
      if (hasEnded || start === offset + length) return { ...piece, bytes: concatenate(parts) };
    }
  }

  async #requestSpan(url: string, { offset, length }: Span, signal?: AbortSignal): Promise<Piece | undefined> {
    const receive = async (reply: Reply) => {
      if (!reply.isPartial) return this.#receiveWhole(url, reply);
      this.#ignoresRanges = false;
      const bytes = await reply.start(length);
      // Where Content-Range is hidden, only too many bytes give a wrong part away.
      const start = reply.contentRange?.start ?? (bytes.length > length ? 0 : offset);
      if (start !== offset) throw wrongRange(url);
      return pieceOf(bytes.subarray(0, length), reply);
    };
    try {
      return await this.#client.send({ url, range: `${offset}-${offset + length - 1}`, signal }, receive);
    } catch (error) {
      if (error instanceof StatusError && error.status === 416) return NOTHING;
      throw error;
    }
  }

  async #receiveWhole(url: string, reply: Reply): Promise<Piece> {
    const bytes = this.#tooLarge.get(url) ? undefined : await reply.whole(WHOLE_FILE_BYTES);
    if (!bytes) {
      this.#tooLarge.set(url, true, url.length);
      throw rangeIgnored(url);
    }
    if (!isWebPage(bytes, reply)) this.#ignoresRanges = true;
    return pieceOf(bytes, reply);
  }

  async #suffix(url: string, length: number, signal?: AbortSignal): Promise<Piece | undefined> {
    let opening: Piece | undefined;
    // Asking for the size takes a round trip, as a preflight does, but no server refuses it.
    if (this.#client.sparesPreflights(url) && !this.#hidesSizes) {
      const told = this.#toldSizes.get(url);
      if (told) return this.#span(url, tailOf(told, length), signal);
      opening = await this.#span(url, OPENING, signal);
      if (!opening || opening.isWhole) return opening;
      if (opening.size) return this.#span(url, tailOf(opening.size, length), signal);
      this.#hidesSizes = opening.bytes.length > 0;
    }
    const direct =
      this.#followsSuffixes === false ? "refused" : await this.#requestSuffix(url, length, opening, signal);
    if (direct !== "refused") return direct;
    const size = await this.#sizes.of(url, signal);
    if (size === undefined) return undefined;
    if (size === 0) return NOTHING;
    const piece = await this.#span(url, size === "unknown" ? FIRST_BYTES : tailOf(size, length), signal);
    if (size === "unknown" && piece && !piece.isWhole) throw unknownSize(url);
    this.#followsSuffixes ??= false;
    return piece;
  }

  async #requestSuffix(
    url: string,
    length: number,
    opening: Piece | undefined,
    signal?: AbortSignal,
  ): Promise<Piece | "refused" | undefined> {
    const request = { url, range: `-${length}`, isProbe: true, signal };
    const receive = async (reply: Reply) => {
      const bytes = await reply.whole(reply.isPartial ? length : WHOLE_FOR_SUFFIX_BYTES);
      return bytes ? { piece: pieceOf(bytes, reply), place: reply.contentRange } : "refused";
    };
    const answer = await this.#client.send(request, receive).catch((error: unknown) => {
      if (mayRefuseRange(error)) return "refused" as const;
      throw error;
    });
    if (!answer || answer === "refused") return answer;

    const { piece, place } = answer;
    const { bytes } = piece;
    if (piece.isWhole) return piece;
    if (place?.size) {
      const isEnd = place.end === place.size && bytes.length === Math.min(length, place.size);
      return isEnd ? piece : "refused";
    }
    if (bytes.length < length) return "refused";
    if (this.#followsSuffixes) return piece;
    // Some servers answer a suffix with the first bytes, and here nothing says which these are.
    const first = opening ?? (await this.#span(url, OPENING, signal));
    if (!first || first.isWhole) return first;
    if (first.bytes.subarray(0, length).every((byte, index) => byte === bytes[index])) return "refused";
    this.#followsSuffixes = true;
    return piece;
  }
}
