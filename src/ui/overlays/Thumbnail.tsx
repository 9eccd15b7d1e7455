import { useEffect, useRef, useState } from "react";
import { type Affine, chain, rectAt } from "../../model/geometry.ts";
import { onPlane } from "../../model/image.ts";
import { planeAt, type Raster, type Region, regionKey } from "../../model/raster.ts";
import { addLight } from "../../model/shading.ts";
import { overviewGradeOf, texelsToPixels } from "../../render/grades.ts";
import { looksOf } from "../../view/channels/looks.ts";
import type { Placed } from "../../view/layout/layout.ts";
import { planeIn } from "../../view/layout/planes.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import { useDerived, useSession } from "../context.ts";

/** A small picture of a whole image, as the View shows it. It is blank for one that would be dear to read whole. */
export function Thumbnail({ placed, worldToMap }: { placed: Placed; worldToMap: Affine }) {
  const { entry, image, toWorld } = placed;
  const session = useSession();
  useDerived(({ view, revision, retries }) => [
    retries,
    view.index,
    view.projection,
    view.channels,
    view.channelSets,
    view.images,
    revision,
  ]);
  const { scene, view, layout, retries } = session.state;
  const canvas = useRef<HTMLCanvasElement>(null);
  const [rasters, setRasters] = useState(new Map<number, Raster>());

  const { index, projection } = planeIn(layout, view, entry, image);
  const grade = overviewGradeOf(placed, projection);
  const looks = image.role === "labels" ? [] : looksOf(scene, view, entry, image).filter(({ visible }) => visible);
  const regions = looks.flatMap(({ channel, at }): [number, Region][] => {
    if (!grade) return [];
    const plane = planeAt(image, grade.level, { ...index, ...at }, projection);
    return [[channel, { ...plane, step: grade.step, rect: rectAt([0, 0], onPlane(image, grade.level.shape)) }]];
  });
  const shadings = looks.map((look) => ({ ...look, window: session.windows.peek(look) }));

  // biome-ignore lint/correctness/useExhaustiveDependencies: the regions are compared by their keys
  useEffect(() => {
    const calls = regions.map(([channel, region]) => ({
      channel,
      call: session.loader.call("tile", region, PRIORITY.aside),
    }));
    const arrivals = calls.map(async ({ channel, call }) => [channel, (await call.result).raster] as const);
    Promise.all(arrivals).then(
      (all) => setRasters(new Map(all)),
      () => setRasters(new Map()),
    );
    return () => calls.forEach(({ call }) => void call.cancel());
  }, [retries, regions.map(([, region]) => regionKey(region)).join()]);

  // biome-ignore lint/correctness/useExhaustiveDependencies: the shadings are compared by value
  useEffect(() => {
    const [{ width, height } = { width: 1, height: 1 }] = rasters.values();
    const pixels = new ImageData(width, height);
    for (const { window, ...look } of shadings) {
      const raster = rasters.get(look.channel);
      if (raster && window) addLight(pixels.data, raster, { ...look, window });
    }
    if (canvas.current)
      Object.assign(canvas.current, { width, height })
        .getContext("2d", { willReadFrequently: true })
        ?.putImageData(pixels, 0, 0);
  }, [rasters, JSON.stringify(shadings)]);

  const toMap = grade && chain(chain(texelsToPixels(image, grade, [0, 0]), toWorld), worldToMap);
  return toMap && <canvas ref={canvas} style={{ transform: `matrix(${toMap})` }} />;
}
