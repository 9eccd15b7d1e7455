/** Boxes of the 3D view as SVG paths. */

import { nth, range } from "../../model/numbers.ts";
import { type Box, SIDES, type Triple, verticesOf } from "../../model/space.ts";
import { project, type Shot } from "../../view/volume/shot.ts";

const pathThrough = (points: Triple[]) => `M${points.map(([x, y]) => `${x.toFixed(1)} ${y.toFixed(1)}`).join("L")}`;

function cornersOn(shot: Shot, box: Box): Triple[] {
  return verticesOf(box).map((vertex) => project(shot, vertex));
}

/** Without perspective, the three edges of the farthest corner are all that tells the back from the front. */
export function edgesOf(shot: Shot, box: Box): { front: string; back: string } {
  const corners = cornersOn(shot, box);
  const farthest = corners.findIndex(([, , depth]) => corners.every((other) => other[2] <= depth));
  const edges = SIDES.flatMap((side) => range(8).flatMap((i) => (i & (1 << side) ? [] : [[i, i | (1 << side)]])));
  const path = (isBack: boolean) =>
    edges
      .filter((ends) => ends.includes(farthest) === isBack)
      .map((ends) => pathThrough(ends.map((i) => nth(corners, i))))
      .join("");
  return { front: path(false), back: path(true) };
}

/** The area that a box covers. All its parts run clockwise, so that boxes which overlap fill as one. */
export function shadowOf(shot: Shot, box: Box): string {
  const corners = cornersOn(shot, box);
  return SIDES.flatMap((side) => {
    const [u, v] = [1 << ((side + 1) % 3), 1 << ((side + 2) % 3)];
    return [0, 1 << side].map((base) => {
      const face = [base, base | u, base | u | v, base | v].map((i) => nth(corners, i));
      const [a, b, c] = [nth(face, 0), nth(face, 1), nth(face, 2)];
      const isClockwise = (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0]);
      return `${pathThrough(isClockwise ? face : face.reverse())}Z`;
    });
  }).join("");
}
