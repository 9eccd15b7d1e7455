import * as v from "valibot";
import type { Group } from "../../model/scene.ts";
import { joinUrl, lastSegment } from "../../stores/url.ts";
import { abbreviated, lenient, parse, Text } from "../json.ts";
import { wellName } from "./headings.ts";
import { addressOf, distinct, MemberPath, parseEach } from "./members.ts";
import { acquisitionName } from "./plate.ts";
import { formatName, type Visit } from "./visit.ts";

const Well = v.object({ version: lenient(Text), images: v.array(v.unknown()) });
const Field = abbreviated("path", v.object({ path: MemberPath, acquisition: lenient(Text) }));

/** A well does not know its name, but lies at `<row>/<column>`. */
export function wellNameAt(url: string): string {
  const [row, column] = [lastSegment(joinUrl(url, "..")), lastSegment(url)];
  return /^[a-z]{1,2}$/i.test(row) ? wellName(row, column) : column;
}

export function readWell(visit: Visit, value: unknown): Group {
  const well = parse(Well, value, visit.url, "well");
  const fields = distinct(parseEach(visit, Field, well.images, "well.images"));
  const ids = new Set(fields.flatMap(({ acquisition }) => acquisition ?? []));
  return {
    kind: "well",
    name: wellNameAt(visit.url),
    format: formatName(visit, well.version),
    members: fields.map(({ path, acquisition }, position) => ({
      path,
      name: /^\d+$/.test(path) ? `Field ${position + 1}` : path,
      address: addressOf(visit, path, { expect: "image" }),
      acquisition,
    })),
    arrangement: "grid",
    comparable: true,
    // Within a plate, the plate lists them.
    acquisitions:
      visit.context?.expect === "well" ? undefined : [...ids].map((id) => ({ id, name: acquisitionName(id) })),
  };
}
