/** What the query of an address says about the View. Most of it is in the terms of vizarr and Avivator. */

import * as v from "valibot";
import type { Affine } from "../../model/geometry.ts";
import { type Image, type Index, openingIndex } from "../../model/image.ts";
import { warning } from "../../model/problem.ts";
import type { Entry } from "../scene/entry.ts";
import type { Session } from "../session.ts";
import type { LayoutOptions } from "../view.ts";
import { channelFilesIn, parametersIn } from "./parameters.ts";
import { readStoredView } from "./stored-view.ts";
import { cameraFromViewState } from "./vizarr-camera.ts";

/** Four rows of four, for x, y and z. */
const Matrix = v.pipe(
  v.string(),
  v.parseJson(),
  v.array(v.number()),
  v.length(16),
  v.transform(([a = 1, c = 0, , e = 0, b = 0, d = 1, , f = 0]): Affine => [a, b, c, d, e, f]),
  v.check(([a, b, c, d]) => a * d !== b * c),
);

function matrixIn(parameters: URLSearchParams): Affine | undefined {
  const text = parameters.get("model_matrix");
  return text ? v.parse(v.fallback(Matrix, [1, 0, 0, 1, 0, 0]), text) : undefined;
}

/** The part that is needed before the sources are read. */
export function viewInQuery(address: string): ReturnType<typeof readStoredView> {
  const parameters = parametersIn(address);
  const given = <T>(name: string, read: (text: string) => T) => {
    const text = parameters.get(name);
    return text ? read(text) : undefined;
  };
  const fields = {
    name: given("name", String),
    opacity: given("opacity", Number),
    channelAxis: given("channel_axis", Number),
    reader: given("reader", (text) => text.split(",").map((name) => name.trim())),
    stack: channelFilesIn(address).length > 0 ? "c" : undefined,
  };
  return readStoredView(fields, "link");
}

function hasAcquisition({ group, children }: Entry, id: string): boolean {
  const fields = group?.kind === "well" ? children : children.flatMap((well) => well.children);
  return (
    fields.some(({ member }) => member.acquisition === id) ||
    (group?.kind === "plate" && group.acquisitions?.some((listed) => listed.id === id)) === true
  );
}

/** vizarr shows one field of each well on a plate: the first of the acquisition, or else the first of all. */
function layoutFor(group: Entry, parameters: URLSearchParams): LayoutOptions | undefined {
  const id = String(Number.parseInt(parameters.get("acquisition") ?? "", 10));
  const acquisition = hasAcquisition(group, id) ? id : undefined;
  if (group.group?.kind === "well") return acquisition === undefined ? undefined : { acquisition };
  if (group.group?.kind !== "plate") return undefined;
  if (acquisition !== undefined) return { acquisition, orAnyAcquisition: true, field: 0 };
  return parameters.has("viewState") || parameters.has("acquisition") ? { field: 0 } : undefined;
}

/** Where the file names no plane, we open on the middle of a stack, and vizarr on its start. */
function indexInVizarr(image: Image): Index | undefined {
  const moved = Object.entries(openingIndex(image)).filter(
    ([axis, at]) => at > 0 && !Object.hasOwn(image.defaultIndex, axis),
  );
  return moved.length > 0 ? Object.fromEntries(moved.map(([axis]) => [axis, 0])) : undefined;
}

/** The part that depends on what the sources have turned out to be. */
export function adoptQuery(session: Session, address: string): void {
  const parameters = parametersIn(address);
  const { scene, layout } = session.state;
  const image = scene.lead?.image;
  if (!image) return;
  const matrix = matrixIn(parameters);
  const isBare = image.channels.length === 1 && / array$/.test(image.format);
  const tint = {
    colormap: parameters.get("colormap") || undefined,
    color: (isBare && parameters.get("color")) || undefined,
  };
  const { change, problems } = readStoredView(
    {
      index: parameters.has("viewState") ? indexInVizarr(image) : undefined,
      channels: tint.colormap || tint.color ? image.channels.map(() => tint) : undefined,
      layout: scene.isLone ? matrix && { matrix } : layoutFor(layout.principal, parameters),
    },
    "link",
  );
  if (Object.keys(change).length > 0) session.setView(change);
  const notes = problems.map(({ message }) => message);

  const viewState = parameters.get("viewState");
  const camera = viewState && cameraFromViewState(viewState, session.state.layout, session.state.canvas, matrix);
  if (camera) session.setCamera(camera);
  else if (viewState) notes.push("The viewState in this link does not point at the image, so all of it is shown.");
  if (matrix && !scene.isLone && !(matrix[0] > 0 && matrix[0] === matrix[3] && matrix[1] === 0 && matrix[2] === 0)) {
    notes.push("A model_matrix turns or stretches only a single image, so this is shown upright.");
  }
  if (notes.length > 0) session.notify(warning("query", notes.join(" ")));
}
