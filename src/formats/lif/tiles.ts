/** Where the tiles of a tile scan lie. */

import type { Point } from "../../model/geometry.ts";
import { conversion } from "../../model/units.ts";
import { type Element, findAll, numberIn } from "../xml.ts";
import { attachmentOf } from "./channels.ts";
import type { Layout } from "./layout.ts";

function areDistinct(corners: Point[]): boolean {
  return corners.every((corner) => corner.every(Number.isFinite)) && new Set(corners.map(String)).size > 1;
}

/**
 * The corner of each tile in pixels, by its place on the stage, or else by its row and column. Empty if neither is given.
 * The flags say how a tile must be turned to lie as on the stage: flipped, and then transposed. Here the stage is
 * turned back instead, so that pixels stay as they are stored.
 */
export function cornersOf(image: Element, [across, down]: Layout["plane"]): Point[] {
  const scan = attachmentOf(image, "TileScanInfo");
  const { FlipX, FlipY, SwapXY } = scan?.attributes ?? {};
  const [first, second] = SwapXY === "1" ? "YX" : "XY";
  const corners = (key: string, pixelsAcross: number, pixelsDown: number) =>
    findAll(scan, "Tile").map(({ attributes }): Point => {
      const [x = Number.NaN, y = Number.NaN] = [numberIn(attributes[key + first]), numberIn(attributes[key + second])];
      return [(FlipX === "1" ? -x : x) * pixelsAcross, (FlipY === "1" ? -y : y) * pixelsDown];
    });
  const onStage = corners(
    "Pos",
    conversion("m", across.unit) / (across.step ?? 0),
    conversion("m", down.unit) / (down.step ?? 0),
  );
  return [onStage, corners("Field", across.size, down.size)].find(areDistinct) ?? [];
}
