/** ImageJ's stacks and hyperstacks. Past 4 GB it writes tags for the first plane only. */

import { COLORS } from "../../../model/color.ts";
import { range } from "../../../model/numbers.ts";
import { count } from "../../../model/text.ts";
import { isUncalibrated } from "../../../model/units.ts";
import type { DeclaredChannel } from "../../channels.ts";
import type { FileAxis } from "../../file/image.ts";
import { numberIn } from "../../xml.ts";
import { withoutUniformColor } from "../colors.ts";
import { sizeOf } from "../layout.ts";
import { tintOf } from "../palette.ts";
import { headsRun } from "../pieces.ts";
import { resolutionOf } from "../resolution.ts";
import {
  behindPage,
  calibration,
  type Dialect,
  type Dimension,
  inPagesFrom,
  type Opening,
  planesIn,
  type Series,
} from "../series.ts";
import { TAG } from "../tags.ts";
import { type Extras, readExtras } from "./imagej-extras.ts";
import { plain } from "./plain.ts";

const FORMAT = "ImageJ TIFF";
const COMPOSITE_COLORS = [
  COLORS.red,
  COLORS.green,
  COLORS.blue,
  COLORS.white,
  COLORS.cyan,
  COLORS.magenta,
  COLORS.yellow,
];
/** How far the chain is followed to see whether it has the pages that the description claims. */
const BUDGET = { rounds: 2, bytes: Infinity };

type Settings = Map<string, string>;

function settingsIn(description: string): Settings {
  const unescaped = description.replace(/\\u([\da-f]{4})/gi, (_, code) =>
    String.fromCharCode(Number.parseInt(code, 16)),
  );
  return new Map([...unescaped.matchAll(/^(\w+)=(.*)$/gm)].map(([, key = "", value = ""]) => [key, value.trim()]));
}

/** ImageJ's origin is the pixel at which a coordinate is 0. */
function spaceAxis(settings: Settings, axis: string, step: number | undefined): Partial<FileAxis> {
  const unit = settings.get(`${axis}unit`) ?? settings.get("unit");
  if (isUncalibrated(unit) || !step) return {};
  return { ...calibration(step, unit), origin: -step * (numberIn(settings.get(`${axis}origin`)) ?? 0) || 0 };
}

function dimensionsIn(settings: Settings, samples: number): Dimension[] {
  const [images = 1, channels = 1, slices = 1, frames = 1] = ["images", "channels", "slices", "frames"].map((key) =>
    numberIn(settings.get(key)),
  );
  // The samples of a colour image may be declared as its channels.
  const areSamples = channels === samples && images !== channels * slices * frames;
  const c = areSamples ? 1 : channels;
  const dimensions = [
    { name: "t", size: frames, ...calibration(numberIn(settings.get("finterval")), settings.get("tunit") ?? "s") },
    {
      name: "z",
      size: channels * slices * frames === 1 ? images : slices,
      ...spaceAxis(settings, "z", numberIn(settings.get("spacing")) ?? 1),
    },
    { name: "c", size: c },
  ];
  const order =
    settings
      .get("order")
      ?.toLowerCase()
      .match(/[czt]{3}$/)?.[0] ?? "czt";
  return dimensions.sort((a, b) => order.indexOf(b.name) - order.indexOf(a.name));
}

function channelsOf(settings: Settings, { labels, ranges, palettes }: Extras, size: number): DeclaredChannel[] {
  // Labels belong to planes, and name channels only if they repeat with them.
  const names = labels.map((label) => label.split("\n", 1)[0]?.trim());
  const areNames =
    size > 1 && names.length >= size && names.every((name, i) => name === names[i % size] && !/^c:\d/.test(name ?? ""));
  const own = ["min", "max"].map((key) => numberIn(settings.get(key)));
  const channels = range(Math.min(size, 1024)).map((i) => {
    const [low = 0, high = 0] = size === 1 && ranges.length < 2 ? own : ranges.slice(2 * i, 2 * i + 2);
    const palette = palettes[i];
    const usual = size > 1 && settings.get("mode") === "composite" ? { color: COMPOSITE_COLORS[i] } : {};
    return {
      name: (areNames && names[i]) || undefined,
      ...(palette ? tintOf(palette) : usual),
      ...(low < high && { low, high }),
    };
  });
  return channels.some((channel) => Object.values(channel).some((value) => value !== undefined))
    ? withoutUniformColor(channels)
    : [];
}

async function hasFewerPages({ file, chain }: Opening, planes: number): Promise<boolean> {
  await chain.follow(file, planes, BUDGET);
  return chain.end === "whole" && chain.pages.length < planes;
}

export const imageJ: Dialect = async (opening) => {
  const { file, chain, first, descriptions, warn } = opening;
  const description = descriptions.find((text) => /^(ImageJ|SCIFIO)=/.test(text));
  if (!description) return undefined;
  const settings = settingsIn(description);
  const { samples, planar } = sizeOf(first);
  const [extras, [x, y] = []] = await Promise.all([readExtras(first), resolutionOf(first)]);
  const within: Series["within"] = {
    width: spaceAxis(settings, "x", x && 1 / x),
    height: spaceAxis(settings, "y", y && 1 / y),
  };
  const dimensions = dimensionsIn(settings, samples).map((each) =>
    planar && each.name === "c" && each.size === samples ? { ...each, size: 1 } : each,
  );
  const planes = planesIn(dimensions);
  const documents = async () => extras.documents;

  const isSound = dimensions.every(({ size }) => Number.isInteger(size) && size > 0);
  const isRun = isSound && planes > 1 && !first.field(TAG.SubIFDs) && (await headsRun(file, first, planes));
  const isContradicted = !isSound || (!isRun && (await hasFewerPages(opening, planes)));
  if (isContradicted) {
    const held = chain.end === "whole" ? `its ${count(chain.pages.length, "page")}` : "its pages";
    warn(
      "contradiction",
      `The ImageJ description of ${file.name} gives ${planes} planes, which does not fit ${held}. They are shown as they are.`,
    );
  }
  if (isContradicted || (planes === 1 && first.next > 0)) {
    return {
      ...(await plain(opening, { format: FORMAT, describe: (_, position) => (position === 0 ? { within } : {}) })),
      documents,
    };
  }
  const c = dimensions.find(({ name }) => name === "c")?.size ?? 1;
  const channels = channelsOf(settings, extras, c > 1 || !settings.has("channels") ? c : samples);
  return {
    format: FORMAT,
    series: [{ dimensions, levels: [(isRun ? behindPage : inPagesFrom)(0)], within, channels }],
    documents,
  };
};
