/** The `multiscales` list: usually one image, else alternatives to choose from. */

import * as v from "valibot";
import type { Group, Member, Opened } from "../../model/scene.ts";
import { lastSegment, tidyPath } from "../../stores/url.ts";
import { lenient, Text } from "../json.ts";
import { inlineCatalog } from "../zarr/catalog.ts";
import { isTitle, readMultiscale } from "./image.ts";
import { roleOf } from "./label-style.ts";
import { labelsBeneath } from "./labels.ts";
import { addressOf } from "./members.ts";
import { formatName, type Visit, withCatalog } from "./visit.ts";

const Heading = lenient(v.object({ name: lenient(Text), version: lenient(Text) }));

function readAlternatives(visit: Visit, multiscales: unknown[]): Group {
  const headings = multiscales.map((entry) => v.parse(Heading, entry));
  const address = addressOf(visit, "", { ...visit.context, format: visit.format });
  const role = roleOf(visit).role === "labels" ? "labels" : undefined;
  const taken = new Set([""]);
  const members = headings.map((heading, position): Member => {
    const name = isTitle(heading?.name) ? heading.name : undefined;
    const wanted = tidyPath(name ?? "");
    const path = position === 0 ? "" : taken.has(wanted) ? String(position) : wanted;
    taken.add(path);
    return { path, name: name ?? `Image ${position + 1}`, address: { ...address, part: String(position) }, role };
  });
  const format = formatName(visit, headings[0]?.version);
  return { kind: "collection", name: lastSegment(visit.url), format, members, arrangement: "choice" };
}

/** `part` is the position of one of several entries. An inline image has only one, and no folder for labels. */
export async function readMultiscales(visit: Visit, multiscales: unknown[], part?: string): Promise<Opened> {
  const { warnings } = visit;
  if (multiscales.length > 1 && part === undefined) return { node: readAlternatives(visit, multiscales), warnings };
  const inline = visit.context?.inline !== undefined;
  const position = inline ? 0 : Number(part ?? 0);
  // An image's own catalog serves for its levels only: labels are often added after it is written.
  const reading = withCatalog(visit, inlineCatalog(visit));
  const { image, glanced, systems, forLabels } = await readMultiscale(reading, multiscales[position], position);
  const labels = position === 0 && !inline && image.role === "intensity" ? labelsBeneath(visit, forLabels) : undefined;
  return { node: { kind: "image", image, labels }, warnings, glanced, systems };
}
