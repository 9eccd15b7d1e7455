/** v1's plates. Wells name their row and column by id. */

import * as v from "valibot";
import { nth } from "../../../model/numbers.ts";
import type { Group, Member } from "../../../model/scene.ts";
import { abbreviated, lenient, lenientList, Text } from "../../json.ts";
import { placeMentions, wellName } from "../headings.ts";
import { acquisitionName } from "../plate.ts";
import { type Node, Reference } from "./node.ts";

const Named = lenientList(abbreviated("id", v.object({ id: Text, name: lenient(Text) })));
const Plate = v.object({ rows: Named, columns: Named, acquisitions: Named });
const Well = lenient(v.object({ row: Reference, column: Reference }));

/** A member with the node that it was made from. */
export interface Child {
  node: Node;
  member: Member;
}

function place(declared: v.InferOutput<typeof Named>, ids: string[]) {
  const { headings, positions } = placeMentions(
    declared.map(({ id }) => id),
    ids.map((name) => ({ name })),
  );
  return { headings: headings.map((id, i) => declared[i]?.name || id), positions };
}

/** A child that names no well keeps no cell, and comes after those that do. */
export function asPlate(group: Group, { attributes }: Node, children: Child[]): Group {
  const plate = v.parse(Plate, attributes.plate);
  const marked = children.map(({ node, member }) => ({ member, well: v.parse(Well, node.attributes.well) }));
  const wells = marked.flatMap(({ member, well }) => (well ? [{ member, ...well }] : []));
  const rows = place(
    plate.rows,
    wells.map(({ row }) => row.id),
  );
  const columns = place(
    plate.columns,
    wells.map(({ column }) => column.id),
  );
  const placed = wells.map(({ member }, i) => {
    const cell = [nth(rows.positions, i), nth(columns.positions, i)] as const;
    return { ...member, name: wellName(nth(rows.headings, cell[0]), nth(columns.headings, cell[1])), cell };
  });
  return {
    ...group,
    kind: "plate",
    members: [
      ...placed.sort((a, b) => a.cell[0] - b.cell[0] || a.cell[1] - b.cell[1]),
      ...marked.flatMap(({ member, well }) => (well ? [] : member)),
    ],
    arrangement: "grid",
    rows: rows.headings,
    columns: columns.headings,
    comparable: true,
    acquisitions: plate.acquisitions.map(({ id, name }) => ({ id, name: name || acquisitionName(id) })),
  };
}
