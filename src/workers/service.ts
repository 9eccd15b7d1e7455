import { jsonReader } from "../formats/json.ts";
import type { Image, Window } from "../model/image.ts";
import type { LabelRegion } from "../model/labels.ts";
import { LIMITS } from "../model/limits.ts";
import type { Measured, PointsRequest, RegionRequest, Tally } from "../model/measurement.ts";
import type { ColoredPiece, LabelPiece, Piece } from "../model/mosaic.ts";
import type { Painting, Plane, Region, Tile } from "../model/raster.ts";
import type { OpenRequest, Reading } from "../model/scene.ts";
import type { Survey } from "../model/statistics.ts";
import type { VolumeRequest } from "../model/volume.ts";
import type { Access, Store, StoreSettings } from "../stores/store.ts";
import type { GifFrame } from "../writers/gif/frame.ts";
import type { Exported, ExportPlan } from "../writers/writer.ts";
import { measure, measureWindow } from "./jobs/measure.ts";
import { Mosaics } from "./jobs/mosaic.ts";
import { readLabels } from "./jobs/read-labels.ts";
import { readPixel, readTile } from "./jobs/read-tile.ts";
import { type Decoding, Library } from "./library.ts";
import { type FileAnswer, type FileRequest, LocalFileRequests } from "./local-files.ts";
import type { Demand } from "./queue/demand.ts";

const VIEW_LIMIT = { bytes: LIMITS.viewBytes, name: "a saved view" };

/** All that the main thread can ask of the loading worker. */
export function createService(storeWith: (settings: StoreSettings) => Store, decoding: Decoding) {
  const localFiles = new LocalFileRequests();
  const storeFor = (access: Access[]) =>
    storeWith({ access, localFile: (url) => localFiles.get(url), localNames: (url) => localFiles.list(url) });
  let current = 0;
  let store = storeFor([]);
  let library = new Library(store, decoding);
  let mosaics = new Mosaics(library);
  return {
    /**
     * Starts afresh if the epoch is a new one, so that a source opened again is read again. The call never ends: its
     * reports ask for local files, and a worker that replaces this one gets it too.
     */
    attach({ epoch, access }: { epoch: number; access: Access[] }, _: Demand, report: (request: FileRequest) => void) {
      if (epoch !== current) {
        current = epoch;
        store = storeFor(access);
        library = new Library(store, decoding);
        mosaics = new Mosaics(library);
      }
      localFiles.askThrough(report);
      return new Promise<FileRequest>(() => {});
    },
    /** Metadata that was absent or broken may have been mended. */
    forgetDocuments: async (_: undefined) => library.forgetDocuments(),
    provideFile: async (answer: FileAnswer) => localFiles.answer(answer),
    documents: (image: Pick<Image, "reader" | "url" | "levels">, demand: Demand) => library.documents(image, demand),
    open: (request: OpenRequest, demand: Demand) => library.open(request, demand),
    join: ({ urls, reading }: { urls: string[]; reading: Reading }, demand: Demand) =>
      library.join(urls, reading, demand),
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
    volume: async (request: VolumeRequest, demand: Demand, report: (partial: Tile) => void) =>
      (await import("./jobs/read-volume.ts")).readVolume(library, request, demand, report),
    ancestors: (url: string, demand: Demand) => library.ancestors(url, demand),
    async table({ name, ...from }: { name: string } & ({ url: string } | { bytes: Uint8Array }), demand: Demand) {
      const { parseTable } = await import("../formats/tables/csv.ts");
      return parseTable("url" in from ? await library.file(from.url, demand) : from.bytes, name);
    },
    viewFile: (url: string) =>
      jsonReader({ read: (_, options) => store.read(url, { ...options, limit: VIEW_LIMIT }) })(url),
    pixel: (plane: Plane, demand: Demand) => readPixel(library, plane, demand),
    window: (survey: Survey, demand: Demand, report: (provisional: Window) => void) =>
      measureWindow(library, survey, demand, report),
    measure: (planes: Plane[], demand: Demand) => measure(library, planes, demand),
    region: async (request: RegionRequest, demand: Demand, report: (partial: Measured<Tally>) => void) =>
      (await import("./jobs/region-statistics.ts")).measureRegion(library, request, demand, report),
    points: async (request: PointsRequest, demand: Demand, report: (partial: Measured<Float64Array>) => void) =>
      (await import("./jobs/region-statistics.ts")).readPoints(library, request, demand, report),
    gifFrame: async (frame: GifFrame) => (await import("../writers/gif/frame.ts")).encodeGifFrame(frame),
    exportRegion: async (plan: ExportPlan, demand: Demand, report: (partial: Exported) => void) =>
      (await import("./jobs/export-region.ts")).exportRegion(library, plan, demand, report),
  };
}

export type LoaderService = ReturnType<typeof createService>;
