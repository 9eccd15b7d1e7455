import type { Window } from "../model/image.ts";
import type { LabelRegion } from "../model/labels.ts";
import type { ColoredPiece, LabelPiece, Piece } from "../model/mosaic.ts";
import type { Painting, Plane, Region, Tile } from "../model/raster.ts";
import type { OpenRequest } from "../model/scene.ts";
import type { Survey } from "../model/statistics.ts";
import type { Store } from "../stores/store.ts";
import type { Demand } from "./demand.ts";
import { type Decoding, Library } from "./library.ts";
import { measure, measureWindow } from "./measure.ts";
import { Mosaics } from "./mosaic.ts";
import { readLabels } from "./read-labels.ts";
import { readPixel, readTile } from "./read-tile.ts";

/** All that the main thread can ask of the loading worker. */
export function createService(store: Store, decoding: Decoding) {
  let library = new Library(store, decoding);
  let mosaics = new Mosaics(library);
  return {
    /** Forgets what has been read, so that a source opened again is read afresh. */
    async reset(_: undefined) {
      library = new Library(store, decoding);
      mosaics = new Mosaics(library);
    },
    open: (request: OpenRequest, demand: Demand) => library.open(request, demand),
    tile: (region: Region, demand: Demand, report: (partial: Tile) => void) =>
      readTile(library, region, demand, report),
    mosaic: (pieces: Piece[], demand: Demand, report: (partial: Tile) => void) =>
      mosaics.values(pieces, demand, report),
    coloredMosaic: (pieces: ColoredPiece[], demand: Demand, report: (partial: Tile<Painting>) => void) =>
      mosaics.colors(pieces, demand, report),
    labelTile: (region: LabelRegion, demand: Demand, report: (partial: Tile<Painting>) => void) =>
      readLabels(library, region, demand, report),
    labelMosaic: (pieces: LabelPiece[], demand: Demand, report: (partial: Tile<Painting>) => void) =>
      mosaics.labels(pieces, demand, report),
    ancestors: (url: string, demand: Demand) => library.ancestors(url, demand),
    async table({ name, ...from }: { name: string } & ({ url: string } | { bytes: Uint8Array }), demand: Demand) {
      const { parseTable } = await import("../formats/tables/csv.ts");
      return parseTable("url" in from ? await library.file(from.url, demand) : from.bytes, name);
    },
    pixel: (plane: Plane, demand: Demand) => readPixel(library, plane, demand),
    window: (survey: Survey, demand: Demand, report: (provisional: Window) => void) =>
      measureWindow(library, survey, demand, report),
    measure: (planes: Plane[], demand: Demand) => measure(library, planes, demand),
  };
}

export type LoaderService = ReturnType<typeof createService>;
