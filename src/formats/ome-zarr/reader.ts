import * as v from "valibot";
import { type Problem, ViewerError } from "../../model/problem.ts";
import type { Opened, OpenRequest } from "../../model/scene.ts";
import type { Store } from "../../stores/store.ts";
import { showUrl } from "../../stores/url.ts";
import { JsonObject } from "../json.ts";
import type { Reader } from "../reader.ts";
import { fetchChunk } from "../zarr/fetch-chunk.ts";
import { readNode } from "../zarr/node.ts";
import { readBareArray, readMultiscale } from "./image.ts";

async function open(store: Store, { url }: OpenRequest): Promise<Opened> {
  const node = await readNode(store, url);
  if (!node) {
    throw new ViewerError("not-found", `No image was found at ${showUrl(url)}.`, {
      advice: "Check the address: it should be that of the folder that holds zarr.json or .zattrs, often named *.zarr.",
    });
  }
  const warnings: Problem[] = [];
  if (node.array) return { node: { kind: "image", image: readBareArray(node, node.array) }, warnings };
  const ome = v.is(JsonObject, node.attributes.ome) ? { ...node.attributes, ...node.attributes.ome } : node.attributes;
  if ("multiscales" in ome) {
    return { node: { kind: "image", image: await readMultiscale(store, node, ome, 0, warnings) }, warnings };
  }
  throw new ViewerError("not-an-image", `${showUrl(url)} is a Zarr group, but it has no "multiscales" metadata.`, {
    advice: "Give the address of an image or an array inside it.",
  });
}

export const reader: Reader = { open, fetchChunk };
