/** Scanned slides, which keep their levels as further pages, among a thumbnail and photographs of the slide. */

import { range } from "../../../model/numbers.ts";
import type { DeclaredChannel } from "../../channels.ts";
import { numberIn } from "../../xml.ts";
import type { Directory } from "../directory.ts";
import { sizeOf } from "../layout.ts";
import { hexOf } from "../palette.ts";
import { calibration, type Dialect, type Opening } from "../series.ts";
import { TAG } from "../tags.ts";
import { plain, type Stack } from "./plain.ts";

const MOST_CHANNELS = 256;

async function descriptionOf(page: Directory | undefined): Promise<string> {
  return (await page?.text(page.field(TAG.ImageDescription))) ?? "";
}

export const aperio: Dialect = async (opening) => {
  const [description = ""] = opening.descriptions;
  if (!description.startsWith("Aperio ")) return undefined;
  const pixel = calibration(numberIn(/\|\s*MPP\s*=([^|]*)/.exec(description)?.[1]?.replace(",", ".")), "µm");
  return plain(opening, {
    format: "Aperio SVS",
    isLevel: (stack, finer) => sizeOf(stack.first).tiled && sizeOf(finer.first).tiled,
    async describe({ first }, position) {
      if (position === 0)
        return { name: opening.first.next ? "Slide" : undefined, within: { width: pixel, height: pixel } };
      const [kind, text] = [first.scalar(TAG.NewSubfileType), await descriptionOf(first)];
      return {
        name: kind === 9 || /^macro/m.test(text) ? "Macro" : kind === 1 || /^label/m.test(text) ? "Label" : "Thumbnail",
      };
    },
  });
};

function element(xml: string, name: string): string | undefined {
  return new RegExp(`<${name}>([^<&]+)</${name}>`).exec(xml)?.[1]?.trim();
}

function qptiffChannels({ file, chain }: Opening, { planes, locate }: Stack): Promise<DeclaredChannel[]> {
  return Promise.all(
    range(Math.min(planes, MOST_CHANNELS)).map(async (plane) => {
      const xml = await descriptionOf(await chain.page(file, locate(plane)?.page ?? 0));
      const color = element(xml, "Color")?.match(/^(\d{1,3}),(\d{1,3}),(\d{1,3})$/);
      return {
        name: element(xml, "Biomarker") ?? element(xml, "Name"),
        color: color ? hexOf(color.slice(1).map(Number)) : undefined,
      };
    }),
  );
}

/** Akoya's and PerkinElmer's scanners write a page for each channel of each level. */
export const qptiff: Dialect = async (opening) => {
  if (!opening.descriptions[0]?.includes("<PerkinElmer-QPI-ImageDescription")) return undefined;
  return plain(opening, {
    format: "QPTIFF",
    axis: { name: "c" },
    describe: async (base, position) =>
      position === 0
        ? { name: "Slide", channels: await qptiffChannels(opening, base) }
        : { name: element(await descriptionOf(base.first), "ImageType") },
  });
};
