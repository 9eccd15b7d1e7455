/** The positions of a multipoint experiment, as a collection. */

import type { Point } from "../../model/geometry.ts";
import { nth } from "../../model/numbers.ts";
import type { Group } from "../../model/scene.ts";
import { formatNumber } from "../../model/units.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { seriesOf } from "../file/image.ts";
import { areTiles } from "../file/stage.ts";
import type { Experiment } from "./experiment.ts";
import type { Position } from "./loops.ts";
import { type Fields, listAt, numberAt } from "./variant.ts";

/** The camera may be turned against the stage, and the stage's y usually runs up. Both are undone, so that pixels stay as stored. */
function alongPixels(picture: Fields, { x, y }: Position): Point {
  const [a = 1, b = 0, c = 0, d = 1] = ["11", "12", "21", "22"].map((cell) => numberAt(picture, `dStgLgCT${cell}`));
  const [setting] = listAt(picture, "sPicturePlanes", "sSampleSetting");
  const u = x * Math.sign(numberAt(setting, "pDeviceSetting", "m_iXOrientation0") || 1);
  const v = y * Math.sign(numberAt(setting, "pDeviceSetting", "m_iYOrientation0") || -1);
  const determinant = a * d - b * c;
  return determinant ? [(d * u - b * v) / determinant, (a * v - c * u) / determinant] : [u, v];
}

export function positionsOf(file: ByteFile, experiment: Experiment, positions: Position[]): Group {
  const { format, picture, layout, pixelSize } = experiment;
  const group = seriesOf(
    file,
    format,
    positions.map(({ name }, i) => name ?? `Position ${i + 1}`),
  );
  const places = positions.map((position) => alongPixels(picture, position));
  const members = group.members.map((member, i) => {
    const { x, y, z } = nth(positions, i);
    const known = Object.entries({ x, y, z }).flatMap(([axis, at]) =>
      at === undefined ? [] : [[`Stage ${axis} (µm)`, formatNumber(at, 7)]],
    );
    return { ...member, properties: Object.fromEntries(known), ...(pixelSize && { translate: nth(places, i) }) };
  });
  const isTiled = pixelSize && areTiles(places, [layout.width * pixelSize, layout.height * pixelSize]);
  return { ...group, members, comparable: true, arrangement: isTiled ? "overlay" : "grid" };
}
