/** How the images of OME-XML belong together: as plates, as the tiles of a mosaic, or as a list. */

import type { Point } from "../../../model/geometry.ts";
import { nth, range } from "../../../model/numbers.ts";
import type { Group, Member } from "../../../model/scene.ts";
import { conversion, formatNumber, isUncalibrated } from "../../../model/units.ts";
import type { ByteFile } from "../../file/byte-file.ts";
import { seriesOf } from "../../file/image.ts";
import { areTiles } from "../../file/stage.ts";
import type { OmeImage, OmePlate, OmeWell } from "../../ome-xml.ts";
import { wellName } from "../../ome-zarr/headings.ts";
import type { Dataset } from "../series.ts";

/** A well past this row or column is taken for a mistake, and its images are listed beside the plate. */
const MOST_HEADINGS = 1024;

/** A stage position in the unit of the image's pixels, if they have one. */
function placeOf({ steps: { x: step } }: OmeImage, position: OmeImage["position"]): Point | undefined {
  if (!position || !step?.value || isUncalibrated(step.unit)) return undefined;
  const { x, y } = position;
  return [x.value * conversion(x.unit, step.unit), y.value * conversion(y.unit, step.unit)];
}

function propertiesOf({ position }: OmeImage): Member["properties"] {
  const axes = Object.entries(position ?? {});
  return (
    position &&
    Object.fromEntries(axes.map(([axis, { value, unit }]) => [`Stage ${axis} (${unit})`, formatNumber(value, 7)]))
  );
}

/** Micro-Manager gives all positions one name, and tells them apart by their stage labels. */
export function namesOf(images: OmeImage[]): string[] {
  const repeats = new Set(images.map(({ name }) => name)).size < images.length;
  return images.map(({ name, stageLabel }) => (repeats && stageLabel) || name);
}

function listOf(file: ByteFile, format: string, images: OmeImage[], mayStitch: boolean): Group {
  const group = seriesOf(file, format, namesOf(images));
  const lead = nth(images, 0);
  const likeness = ({ sizes, type, steps, channels }: OmeImage) =>
    JSON.stringify([sizes.x, sizes.y, sizes.c, type, steps.x, channels]);
  const places = images.map((image) => placeOf(image, image.position));
  const members = group.members.map((member, i) => ({
    ...member,
    properties: propertiesOf(nth(images, i)),
    translate: places[i],
  }));
  const placed = places.filter((place) => place !== undefined);
  // Positions of one experiment are alike. Other series have nothing in common but their file.
  const comparable = placed.length === images.length && images.every((image) => likeness(image) === likeness(lead));
  const step = lead.steps.x?.value ?? 1;
  const isTiled =
    mayStitch && comparable && areTiles(placed, [lead.sizes.x * step, lead.sizes.y * (lead.steps.y?.value ?? step)]);
  return { ...group, members, comparable, arrangement: isTiled ? "overlay" : "grid" };
}

function lettersOf(position: number): string {
  return (position >= 26 ? lettersOf(Math.floor(position / 26) - 1) : "") + String.fromCharCode(65 + (position % 26));
}

function headingsOf({ count = 0, naming }: OmePlate["rows"], used: number[], usualNaming: string): string[] {
  const length = used.reduce((most, position) => Math.max(most, position + 1), count <= MOST_HEADINGS ? count : 0);
  return range(length).map((i) => ((naming?.toLowerCase() ?? usualNaming) === "letter" ? lettersOf(i) : String(i + 1)));
}

export function groupsOf(
  file: ByteFile,
  format: string,
  images: OmeImage[],
  plates: OmePlate[],
  mayStitch: boolean,
): Pick<Dataset, "group" | "parts"> {
  const positions = new Map(images.map(({ id }, i) => [id, i]));
  const parts = new Map<string, Group>();
  const inWells = new Set<number>();
  const addressOf = (group: Group) => {
    const part = `group ${parts.size}`;
    parts.set(part, group);
    return { url: file.url, part };
  };
  const fieldsOf = ({ fields }: OmeWell) =>
    fields.flatMap(({ image: id, acquisition, position }, i): Member[] => {
      const series = positions.get(id);
      if (series === undefined) return [];
      inWells.add(series);
      const image = nth(images, series);
      const address = { url: file.url, part: String(series) };
      return [
        {
          path: String(i),
          name: `Field ${i + 1}`,
          address,
          acquisition,
          translate: placeOf(image, position ?? image.position),
        },
      ];
    });
  const plateOf = (plate: OmePlate): Group => {
    const wells = plate.wells
      .filter(({ row, column }) => [row, column].every((at) => Number.isInteger(at) && at >= 0 && at < MOST_HEADINGS))
      .sort((a, b) => a.row - b.row || a.column - b.column);
    const rows = headingsOf(
      plate.rows,
      wells.map(({ row }) => row),
      "letter",
    );
    const columns = headingsOf(
      plate.columns,
      wells.map(({ column }) => column),
      "number",
    );
    const members = wells.flatMap((well): Member[] => {
      const [row, column, fields] = [nth(rows, well.row), nth(columns, well.column), fieldsOf(well)];
      if (fields.length === 0) return [];
      const name = wellName(row, column);
      const address = addressOf({ kind: "well", name, format, members: fields, arrangement: "grid", comparable: true });
      return [{ path: `${row}/${column}`, name, address, cell: [well.row, well.column] }];
    });
    const acquisitions = plate.acquisitions.map(({ id, name }, i) => ({ id, name: name ?? `Acquisition ${i + 1}` }));
    return {
      kind: "plate",
      name: plate.name ?? file.name,
      format,
      members,
      arrangement: "grid",
      rows,
      columns,
      comparable: true,
      acquisitions,
    };
  };

  const filled = plates.map(plateOf).filter(({ members }) => members.length > 0);
  if (filled.length === 0) return images.length > 1 ? { group: listOf(file, format, images, mayStitch) } : {};
  const list = seriesOf(file, format, namesOf(images));
  const others = list.members.filter((_, series) => !inWells.has(series));
  if (filled.length === 1 && others.length === 0) return { group: filled[0], parts };
  const members = filled.map((plate, i) => ({ path: `plate ${i + 1}`, name: plate.name, address: addressOf(plate) }));
  return { group: { ...list, members: [...members, ...others] }, parts };
}
