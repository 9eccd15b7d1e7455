import * as v from "valibot";
import { nth } from "../../model/numbers.ts";
import type { Group, Member } from "../../model/scene.ts";
import { lastSegment } from "../../stores/url.ts";
import { abbreviated, lenient, lenientList, Position, parse, Text } from "../json.ts";
import { Headings, placeMentions, wellName } from "./headings.ts";
import { addressOf, distinct, MemberPath, naturalOrder, parseEach } from "./members.ts";
import { formatName, type Visit } from "./visit.ts";

const Acquisition = v.object({ id: lenient(Text), name: lenient(Text), path: lenient(MemberPath) });

const Plate = v.object({
  name: lenient(Text),
  version: lenient(Text),
  rows: Headings,
  columns: Headings,
  acquisitions: lenientList(Acquisition),
  wells: v.array(v.unknown()),
});

const Well = abbreviated(
  "path",
  v.object({ path: MemberPath, rowIndex: lenient(Position), columnIndex: lenient(Position) }),
);

/** Early plates have a folder for each acquisition above the rows. A few writers name a well "B7" in one segment. */
function splitPath(path: string): { folder: string; row?: string; column?: string } {
  const segments = path.split("/");
  const [row, column] = segments.length > 1 ? segments.slice(-2) : (/^([a-z]+)(\d+)$/i.exec(path)?.slice(1) ?? []);
  return { folder: segments.slice(0, -2).join("/"), row, column };
}

export function acquisitionName(id: string): string {
  return /^\d+$/.test(id) ? `Acquisition ${id}` : id;
}

/** The acquisitions that the plate declares, else one for each folder above the rows. */
function acquisitionsOf(declared: v.InferOutput<typeof Acquisition>[], folders: string[]) {
  const listed: typeof declared = declared.length > 0 ? declared : [...new Set(folders)].map((path) => ({ path }));
  return listed.flatMap(({ id, name, path }) => {
    const key = id ?? (path || undefined);
    return key === undefined ? [] : [{ id: key, name: name || acquisitionName(key), folder: path ?? name }];
  });
}

export function readPlate(visit: Visit, value: unknown): Group {
  const plate = parse(Plate, value, visit.url, "plate");
  const listed = distinct(parseEach(visit, Well, plate.wells, "plate.wells"));
  const wells = listed.map((well) => ({ ...well, ...splitPath(well.path) }));
  const rows = placeMentions(
    plate.rows,
    wells.map(({ row, rowIndex }) => ({ name: row, index: rowIndex })),
  );
  const columns = placeMentions(
    plate.columns,
    wells.map(({ column, columnIndex }) => ({ name: column, index: columnIndex })),
  );
  const acquisitions = acquisitionsOf(
    plate.acquisitions,
    wells.map(({ folder }) => folder),
  );
  const members = wells.map(({ path, folder }, i) => {
    const [row, column] = [nth(rows.positions, i), nth(columns.positions, i)];
    return {
      path,
      name: wellName(nth(rows.headings, row), nth(columns.headings, column)),
      address: addressOf(visit, path, { expect: "well" }),
      cell: [row, column] as const,
      acquisition: folder ? acquisitions.find((acquisition) => acquisition.folder === folder)?.id : undefined,
    } satisfies Member;
  });
  return {
    kind: "plate",
    name: plate.name || lastSegment(visit.url),
    format: formatName(visit, plate.version),
    members: members.sort((a, b) => a.cell[0] - b.cell[0] || a.cell[1] - b.cell[1] || naturalOrder(a.path, b.path)),
    arrangement: "grid",
    rows: rows.headings,
    columns: columns.headings,
    alike: true,
    comparable: true,
    acquisitions: acquisitions.map(({ id, name }) => ({ id, name })),
  };
}
