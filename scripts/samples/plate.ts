import { type Files, writeGroup, writeOmeGroup } from "../zarr/write.ts";
import { channelOf, STAINS } from "./channels.ts";
import type { Point } from "./geometry.ts";
import { BYTE_BRIGHT } from "./imaging/microscope.ts";
import { crop, type Plane } from "./imaging/plane.ts";
import { Thumbnail } from "./imaging/thumbnail.ts";
import { channelAxis, type Pyramid, writeIntensities, writeNuclei } from "./pyramid.ts";
import { treatmentAt } from "./screen/treatments.ts";
import { type Well, WellMaker } from "./screen/wells.ts";

const ROOT = "plate.ome.zarr";
const ROWS = [..."ABCDEFGH"];
const COLUMNS = Array.from({ length: 12 }, (_, i) => String(i + 1));
const CHANNELS = STAINS.map((stain) => channelOf(stain, BYTE_BRIGHT, 255));

/** In micrometres. */
const PIXEL_SIZE = 0.5;
const WELL_PITCH = 9000;

/** In pixels. */
const FIELD_SIZE = 224;
const FIELD_PITCH = FIELD_SIZE + 4;
const FIELDS = [0, FIELD_PITCH].flatMap((y) => [0, FIELD_PITCH].map((x) => ({ x, y })));

/** Where the wells lie in the thumbnail. */
const PICTURE = { left: 26, top: 41, pitch: 37, well: 34 };

/** Writes `plate.ome.zarr`, a synthetic dose-response screen, with `plate-map.csv` and the thumbnail `plate.png`. */
export async function writePlate(files: Files): Promise<void> {
  const maker = new WellMaker(FIELD_PITCH + FIELD_SIZE, PIXEL_SIZE);
  const thumbnail = drawHeadings();
  const map = ["Well,Compound,Dose (µM),Role,Cell count"];
  const wells = [];

  for (const [rowIndex, row] of ROWS.entries()) {
    writeGroup(files, `${ROOT}/${row}`, 3);
    for (const [columnIndex, column] of COLUMNS.entries()) {
      const treatment = treatmentAt(rowIndex, columnIndex);
      const well = maker.make(treatment);
      const stage = { x: columnIndex * WELL_PITCH, y: rowIndex * WELL_PITCH };
      const count = await writeWell(files, `${row}/${column}`, well, stage);
      wells.push({ path: `${row}/${column}`, rowIndex, columnIndex });
      map.push([row + column.padStart(2, "0"), treatment.compound.name, treatment.dose, treatment.role, count].join());

      const layers = CHANNELS.flatMap((channel, c) => (well.planes[c] ? [{ ...channel, plane: well.planes[c] }] : []));
      const corner = { x: PICTURE.left + columnIndex * PICTURE.pitch, y: PICTURE.top + rowIndex * PICTURE.pitch };
      thumbnail.draw(layers, corner, PICTURE.well, PICTURE.well);
    }
  }

  writeOmeGroup(files, ROOT, "0.5", {
    plate: {
      name: "Dose-response screen (synthetic)",
      rows: ROWS.map((name) => ({ name })),
      columns: COLUMNS.map((name) => ({ name })),
      field_count: FIELDS.length,
      wells,
    },
  });
  files.set("plate-map.csv", new TextEncoder().encode(`${map.join("\n")}\n`));
  files.set("plate.png", thumbnail.png());
}

/** Returns the number of nuclei that show in its fields. */
async function writeWell(files: Files, path: string, well: Well, stage: Point): Promise<number> {
  const seen = new Set<number>();
  const describe = (id: number) => {
    seen.add(id);
    return { State: well.fates.get(id) };
  };
  for (const [field, corner] of FIELDS.entries()) {
    const cut = (plane: Plane) => crop(plane, corner, FIELD_SIZE, FIELD_SIZE);
    const image: Pyramid = {
      name: `${path.replace("/", "")}, field ${field + 1} (synthetic)`,
      stack: [channelAxis(CHANNELS.length)],
      planes: well.planes.map(cut),
      pixelSize: PIXEL_SIZE,
      origin: { x: stage.x + corner.x * PIXEL_SIZE, y: stage.y + corner.y * PIXEL_SIZE },
      levels: 3,
      dtype: "uint8",
      codec: "zstd",
      chunk: { depth: CHANNELS.length, width: FIELD_SIZE, height: FIELD_SIZE },
    };
    await writeIntensities(files, `${ROOT}/${path}/${field}`, image, CHANNELS);
    await writeNuclei(files, `${ROOT}/${path}/${field}`, image, cut(well.nuclei), describe);
  }
  writeOmeGroup(files, `${ROOT}/${path}`, "0.5", { well: { images: FIELDS.map((_, i) => ({ path: String(i) })) } });
  return seen.size;
}

function drawHeadings(): Thumbnail {
  const { left, top, pitch, well } = PICTURE;
  const thumbnail = new Thumbnail();
  for (const [i, row] of ROWS.entries()) thumbnail.heading(row, { x: left - 11, y: top + i * pitch + well / 2 });
  for (const [i, column] of COLUMNS.entries())
    thumbnail.heading(column, { x: left + i * pitch + well / 2, y: top - 12 });
  return thumbnail;
}
