/** Synthetic plates and collections whose images are flat, so that a value on screen says which image is there. */

import { writeGroup, writeImage, writeOmeGroup } from "../scripts/zarr/write.ts";

export const WHITE = { channels: [{ color: "FFFFFF", window: { start: 0, end: 255 } }] };

/** Given a number, level n holds `value - n`, so the value also tells the level. */
export function writeFlat(files, path, value, { size = 64, levels = 1, at, stack = [], ...options } = {}) {
  return writeImage(files, path, {
    axes: "yx",
    omero: WHITE,
    levels: Array.from({ length: levels }, (_, n) => ({
      shape: [...stack, size >> n, size >> n],
      translation: at?.toReversed(),
    })),
    value: typeof value === "function" ? value : (_, level) => value - level,
    ...options,
  });
}

export async function writeLabels(files, image, name, { size = 64, style = {}, ...options }) {
  writeOmeGroup(files, `${image}/labels`, "0.4", { labels: [name] });
  const levels = [{ shape: [size, size] }];
  await writeImage(files, `${image}/labels/${name}`, {
    axes: "yx",
    levels,
    attributes: { "image-label": style },
    ...options,
  });
}

export const rowName = (row) => (row < 26 ? "" : "A") + String.fromCharCode(65 + (row % 26));

/** `wells` maps a path such as "B/7" to its fields, or to null for a well that is listed but missing. */
export async function writePlate(files, path, wells, { rows = 8, columns = 12, ...extra } = {}) {
  const rowNames = Array.from({ length: rows }, (_, row) => rowName(row));
  const listed = Object.keys(wells).map((well) => {
    const [row, column] = well.split("/");
    return { path: well, rowIndex: rowNames.indexOf(row), columnIndex: column - 1 };
  });
  const columnNames = Array.from({ length: columns }, (_, column) => ({ name: String(column + 1) }));
  writeOmeGroup(files, path, "0.4", {
    plate: { name: "Screen", rows: rowNames.map((name) => ({ name })), columns: columnNames, wells: listed, ...extra },
  });
  for (const [well, fields] of Object.entries(wells)) {
    if (!fields) continue;
    const images = fields.map(({ name, acquisition }, i) => ({ path: name ?? String(i), acquisition }));
    writeOmeGroup(files, `${path}/${well}`, "0.4", { well: { images } });
    for (const [i, { value, name, acquisition, ...options }] of fields.entries()) {
      await writeFlat(files, `${path}/${well}/${images[i].path}`, value, options);
    }
  }
}

/** Every well of a plate, with the fields that `fieldsOf(row, column)` gives. */
export function everyWell(rows, columns, fieldsOf) {
  return Object.fromEntries(
    Array.from({ length: rows * columns }, (_, i) => {
      const [row, column] = [Math.floor(i / columns), i % columns];
      return [`${rowName(row)}/${column + 1}`, fieldsOf(row, column)];
    }),
  );
}

export function writeCollection(files, path, collection) {
  writeGroup(files, path, 2, { collection });
}
