import * as v from "valibot";
import { ViewerError, warning } from "../../model/problem.ts";
import type { Group, Opened, OpenRequest } from "../../model/scene.ts";
import type { Store } from "../../stores/store.ts";
import { showUrl } from "../../stores/url.ts";
import { isRefusal } from "../absence.ts";
import { jsonReader } from "../json.ts";
import type { Reader } from "../reader.ts";
import { catalogSearch, keptCatalog } from "../zarr/catalog.ts";
import { fetchChunk } from "../zarr/fetch-chunk.ts";
import type { ZarrNode } from "../zarr/node.ts";
import { classify, type Form } from "./classify.ts";
import { readCollection, readCollections } from "./collection.ts";
import { noteNonconformity } from "./conformity.ts";
import { Context } from "./context.ts";
import { documents } from "./documents.ts";
import { readBareArray } from "./image.ts";
import { probeLabels, readLabels } from "./labels.ts";
import { locate } from "./locate.ts";
import { readMultiscales } from "./multiscales.ts";
import { readPlainGroup } from "./plain.ts";
import { readPlate } from "./plate.ts";
import { readSeries } from "./series.ts";
import { ancestors, imageAbove, readPlateAbove } from "./upward.ts";
import { consolidate, consolidateMeanwhile, type Errand, type Visit, visitTo, withCatalog } from "./visit.ts";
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
      return readPlate(consolidateMeanwhile(visit), form.plate);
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

/** A source that is one level of an image stands for the image. */
async function widen(errand: Errand, node: ZarrNode): Promise<ZarrNode> {
  const mayBeLevel = !errand.context && (node.array || classify(node.attributes).kind === "plain");
  const image = mayBeLevel && (await imageAbove(errand, node));
  if (!image) return node;
  const message = `The address is that of one level of ${showUrl(image.url)}, so the whole image is shown.`;
  errand.warnings.push(warning("level-address", message));
  return image;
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

/** A bucket that may not be listed answers "access denied" for a member that it does not have. */
function explainAbsence({ url, context }: OpenRequest, refusal: unknown): unknown {
  const isDenied = refusal instanceof ViewerError && refusal.code === "access-denied";
  if (context && (!refusal || isDenied)) {
    return new ViewerError("missing-member", `It is listed, but is not there${isDenied ? ", or is not public" : ""}.`);
  }
  return (
    refusal ??
    new ViewerError("not-found", `No image was found at ${showUrl(url)}.`, {
      advice: "Check the address: it should be that of the folder that holds zarr.json or .zattrs, often named *.zarr.",
    })
  );
}

async function open(store: Store, request: OpenRequest): Promise<Opened> {
  const { url } = request;
  const context = v.parse(v.optional(Context), request.context);
  if (context?.refusal) throw new ViewerError(context.refusal.code, context.refusal.message);
  // A well does not wait for its plate's catalog, so that the two requests share one round trip.
  const search = context?.expect === "well" ? undefined : catalogSearch(context?.catalog);
  if (search) await search;
  const direct = jsonReader(store);
  const like = request.like?.reader === "ome-zarr" ? request.like : undefined;
  const { system, name, channelAxis } = request;
  const reading = context ? { system } : { system, name, channelAxis };
  const errand = withCatalog<Errand>(
    { store, read: direct, context, like, ...reading, catalogRoot: context?.catalog, warnings: [] },
    keptCatalog(context?.catalog),
  );
  const { warnings } = errand;
  if (context?.expect === "labels") return { node: await probeLabels(errand, url, context.format ?? 3), warnings };

  let refusal: unknown;
  const node = await locate(errand, direct, url).catch((error: unknown) => {
    if (!isRefusal(error)) throw error;
    refusal = error;
  });
  if (node) {
    const visit = visitTo(errand, await widen(errand, node));
    const opened = await read(visit, request.part);
    // A glance is one of a great many, a part has been checked with its whole, and inline attributes are restated.
    if (!like && request.part === undefined && !context?.inline) noteNonconformity(visit);
    return explainEmpty(opened, request);
  }
  const plate = await plateAbove(errand, url);
  if (plate) return explainEmpty({ node: plate, warnings }, request);
  throw explainAbsence(request, refusal);
}

export const reader = { open, ancestors, documents, fetchChunk } satisfies Reader;
