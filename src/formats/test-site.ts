/** For tests: a server in memory, with the OME-Zarr reader pointed at it. */

import type { Image } from "../model/image.ts";
import { nth } from "../model/numbers.ts";
import type { PixelValue } from "../model/pixels.ts";
import type { Group, Member, Opened, OpenRequest } from "../model/scene.ts";
import { explainStatus } from "../stores/http/errors.ts";
import type { ReadOptions, Store } from "../stores/store.ts";
import { joinUrl, pathWithin } from "../stores/url.ts";
import { reader } from "./ome-zarr/reader.ts";
import { decodeChunk } from "./zarr/decode-chunk.ts";

export const ORIGIN = "https://data.test";

/** A path on the site, or an address that the reader gave. */
type Target = string | OpenRequest;

export class TestSite implements Store {
  readonly files = new Map<string, Uint8Array>();
  /** HTTP failures, by path. */
  readonly statuses = new Map<string, number>();
  /** A bucket that may not be listed answers 403. */
  statusOfAbsent = 404;
  #requests: string[] = [];

  async read(url: string, { range }: ReadOptions = {}): Promise<Uint8Array | undefined> {
    const path = pathWithin(ORIGIN, url) ?? url;
    this.#requests.push(path);
    const bytes = this.files.get(path);
    const status = this.statuses.get(path) ?? (bytes ? 200 : this.statusOfAbsent);
    if (status !== 200 && status !== 404) throw explainStatus(url, status);
    if (!range) return bytes?.slice();
    return "suffix" in range ? bytes?.slice(-range.suffix) : bytes?.slice(range.offset, range.offset + range.length);
  }

  /** The paths asked for since the last call. */
  takeRequests(): string[] {
    return this.#requests.splice(0);
  }

  /** Text is stored as it is, and anything else as JSON. */
  put(path: string, content: unknown): void {
    this.files.set(path, new TextEncoder().encode(typeof content === "string" ? content : JSON.stringify(content)));
  }

  json(path: string): unknown {
    return JSON.parse(new TextDecoder().decode(this.files.get(path)));
  }

  /** Replaces some top-level keys of a JSON document. */
  amend(path: string, changes: object): void {
    this.put(path, Object.assign({}, this.json(path), changes));
  }

  remove(folder: string): void {
    for (const path of this.files.keys()) if (`${path}/`.startsWith(`${folder}/`)) this.files.delete(path);
  }

  /** Writes the consolidated metadata of a group, in the way of its Zarr version. */
  consolidate(folder: string, file = ".zmetadata"): void {
    const inside = [...this.files.keys()].flatMap((path) => (path.startsWith(`${folder}/`) ? path : []));
    const documents = (pattern: RegExp, suffix: string) =>
      Object.fromEntries(
        inside
          .map((path) => path.slice(folder.length + 1))
          .filter((key) => pattern.test(key))
          .map((key) => [key.replace(suffix, ""), this.json(`${folder}/${key}`)]),
      );
    if (inside.includes(`${folder}/zarr.json`)) {
      const metadata = documents(/\/zarr\.json$/, "/zarr.json");
      this.amend(`${folder}/zarr.json`, { consolidated_metadata: { kind: "inline", metadata } });
    } else {
      this.put(`${folder}/${file}`, {
        zarr_consolidated_format: 1,
        metadata: documents(/\.z(attrs|array|group)$/, ""),
      });
    }
  }

  /** Requests and answers are cloned, as they are on their way to and from a worker. */
  async open(target: Target): Promise<Opened> {
    const request = typeof target === "string" ? { url: joinUrl(ORIGIN, target) } : target;
    return structuredClone(await reader.open(this, structuredClone(request)));
  }

  async group(target: Target): Promise<Group> {
    const { node } = await this.open(target);
    if (node.kind === "image") throw new Error("Expected a group, but found an image.");
    return node;
  }

  async image(target: Target): Promise<Image> {
    const { node } = await this.open(target);
    if (node.kind !== "image") throw new Error(`Expected an image, but found a ${node.kind}.`);
    return node.image;
  }

  /** Every image at or beneath a path, labels included, by id. */
  async images(path: string): Promise<Record<string, Image>> {
    const found: Record<string, Image> = {};
    const visit = async (member: Pick<Member, "address" | "node">, id: string) => {
      const node = member.node ?? (await this.open(member.address)).node;
      if (node.kind === "image") found[id] = node.image;
      for (const child of node.kind === "image" ? [node.labels ?? []].flat() : node.members) {
        await visit(child, [id, child.path].filter(Boolean).join("/"));
      }
    };
    await visit({ address: { url: joinUrl(ORIGIN, path) } }, "");
    return found;
  }

  async pixel(image: Image, index: number[], levelNumber = 0): Promise<PixelValue> {
    const level = nth(image.levels, levelNumber);
    const coords = index.map((at, axis) => Math.floor(at / nth(level.chunks, axis)));
    const bytes = await reader.fetchChunk(this, image.url, level, coords);
    if (!bytes) return level.fill;
    const { data, stride } = await decodeChunk(level, bytes);
    const offset = index.reduce((sum, at, axis) => sum + (at % nth(level.chunks, axis)) * nth(stride, axis), 0);
    return nth<PixelValue>(data, offset);
  }
}
