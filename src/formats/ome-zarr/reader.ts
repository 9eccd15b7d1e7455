import * as v from "valibot";
import { ViewerError, warning } from "../../model/problem.ts";
import type { Group, Opened, OpenRequest } from "../../model/scene.ts";
import type { Store } from "../../stores/store.ts";
import { showUrl } from "../../stores/url.ts";
import { isRefusal } from "../absence.ts";
import { jsonReader } from "../json.ts";
import type { Reader } from "../reader.ts";
import { keptCatalog } from "../zarr/catalog.ts";
import { fetchChunk } from "../zarr/fetch-chunk.ts";
import { classify, type Form } from "./classify.ts";
import { readCollection, readCollections } from "./collection.ts";
import { Context } from "./context.ts";
import { readBareArray } from "./image.ts";
import { probeLabels, readLabels } from "./labels.ts";
import { locate } from "./locate.ts";
import { readMultiscales } from "./multiscales.ts";
import { readPlainGroup } from "./plain.ts";
import { readPlate } from "./plate.ts";
import { readSeries } from "./series.ts";
import { ancestors, readPlateAbove } from "./upward.ts";
import { consolidate, type Errand, type Visit, visitTo, withCatalog } from "./visit.ts";
import { readWell } from "./well.ts";

/** Only a source looks upward: a member that is missing must not turn into its own plate. */
async function plateAbove(errand: Errand, url: string, format?: Visit["format"]): Promise<Group | undefined> {
  return errand.context ? undefined : readPlateAbove(errand, url, format);
}

async function readUnmarked(visit: Visit): Promise<Group> {
  const [plate, consolidated] = await Promise.all([plateAbove(visit, visit.url, visit.format), consolidate(visit)]);
  const group = plate ?? (await readPlainGroup(consolidated));
  if (group) return group;
  throw new ViewerError("not-an-image", `${showUrl(visit.url)} is a Zarr group, but its metadata names no image.`, {
    advice:
      "Give the address of an image or an array inside it, or consolidate its metadata so that they can be listed.",
  });
}

async function readGroup(visit: Visit, form: Exclude<Form, { kind: "image" | "rfc8" | "scene" }>): Promise<Group> {
  switch (form.kind) {
    case "plate":
      return readPlate(await consolidate(visit), form.plate);
    case "well":
      return readWell(visit, form.well);
    case "labels":
      return readLabels(visit, form.labels);
    case "collection":
      return readCollection(await consolidate(visit), form.collection);
    case "collections":
      return readCollections(await consolidate(visit), form.collections);
    case "series":
      return readSeries(visit, consolidate(visit));
    case "plain":
      return readUnmarked(visit);
  }
}

async function read(visit: Visit, part: string | undefined): Promise<Opened> {
  const { array, warnings } = visit;
  if (array) return { node: { kind: "image", image: readBareArray(visit, array) }, warnings };
  const form = classify(visit.attributes);
  if (form.kind === "image") return readMultiscales(visit, form.multiscales, part);
  if (form.kind === "rfc8") return (await import("./rfc8/adapter.ts")).readRfc8(await consolidate(visit));
  if (form.kind === "scene") {
    const [{ readScene }, consolidated] = await Promise.all([import("./space/scene.ts"), consolidate(visit)]);
    return readScene(consolidated, form.scene, form.field);
  }
  return { node: await readGroup(visit, form), warnings };
}

/** A source with nothing to show is an error; an empty member is only worth a warning. */
function explainEmpty(opened: Opened, { url, context }: OpenRequest): Opened {
  const { node, warnings } = opened;
  if (node.kind === "image" || node.members.length > 0) return opened;
  const message = `The ${node.kind} ${showUrl(url)} lists nothing that can be shown.`;
  if (context) return { node, warnings: [...warnings, warning("empty", message)] };
  throw new ViewerError("empty", message, {
    advice: warnings[0]?.message ?? "Check that it was written, and copied, to the end.",
  });
}

async function open(store: Store, request: OpenRequest): Promise<Opened> {
  const { url } = request;
  const context = v.parse(v.optional(Context), request.context);
  if (context?.refusal) throw new ViewerError(context.refusal.code, context.refusal.message);
  const direct = jsonReader(store);
  const like = request.like?.reader === "ome-zarr" ? request.like : undefined;
  const errand = withCatalog<Errand>(
    { store, read: direct, context, like, system: request.system, warnings: [] },
    keptCatalog(context?.catalog),
  );
  const { warnings } = errand;
  if (context?.expect === "labels") return { node: await probeLabels(errand, url, context.format ?? 3), warnings };

  let refusal: unknown;
  const node = await locate(errand, direct, url).catch((error: unknown) => {
    if (!isRefusal(error)) throw error;
    refusal = error;
  });
  if (node) return explainEmpty(await read(visitTo(errand, node), request.part), request);
  const plate = await plateAbove(errand, url);
  if (plate) return explainEmpty({ node: plate, warnings }, request);
  throw (
    refusal ??
    new ViewerError("not-found", `No image was found at ${showUrl(url)}.`, {
      advice: "Check the address: it should be that of the folder that holds zarr.json or .zattrs, often named *.zarr.",
    })
  );
}

export const reader: Reader = { open, ancestors, fetchChunk };
