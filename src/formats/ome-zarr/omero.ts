/** The display settings under `omero`. Every field is optional, and a malformed one is passed over. */

import * as v from "valibot";
import { COLORS, parseColor } from "../../model/color.ts";
import type { Axis, Index } from "../../model/image.ts";
import type { DeclaredChannel } from "../channels.ts";
import { Finite, lenient, Text } from "../json.ts";

const Flag = lenient(
  v.pipe(
    v.union([v.boolean(), v.picklist([0, 1, "true", "false", "True", "False"])]),
    v.transform((flag) => /^(1|true)$/i.test(String(flag))),
  ),
);
const Limit = lenient(Finite);

const OmeroChannel = v.object({
  label: lenient(Text),
  name: lenient(Text),
  color: lenient(v.pipe(v.string(), v.transform(parseColor))),
  active: Flag,
  inverted: Flag,
  family: lenient(v.string()),
  coefficient: Limit,
  window: lenient(v.object({ min: Limit, max: Limit, start: Limit, end: Limit })),
});

const Omero = v.object({
  name: lenient(v.string()),
  channels: lenient(v.array(v.fallback(OmeroChannel, v.parse(OmeroChannel, {})))),
  rdefs: lenient(v.object({ defaultT: Limit, defaultZ: Limit, model: lenient(v.string()) })),
});

function toChannel(channel: v.InferOutput<typeof OmeroChannel>, greyscale: boolean): DeclaredChannel {
  const { min, max, start, end } = channel.window ?? {};
  const { family, coefficient = 1 } = channel;
  const backwards = start !== undefined && end !== undefined && start > end;
  const [low, high] = start === end ? [] : backwards ? [end, start] : [start, end];
  return {
    name: channel.label || channel.name || undefined,
    // Black is what some writers put when they know no colour, and would hide the channel.
    color: greyscale ? COLORS.white : channel.color === "#000000" ? undefined : channel.color,
    visible: channel.active,
    invert: Boolean(channel.inverted) !== backwards,
    gamma: family === "polynomial" && coefficient > 0 ? coefficient : 1,
    low,
    high,
    bounds: min !== undefined && max !== undefined && min < max ? [min, max] : undefined,
  };
}

export function readOmero(
  value: unknown,
  axes: Axis[],
): { name?: string; channels: DeclaredChannel[]; defaultIndex: Index } {
  const { name, channels = [], rdefs } = v.parse(lenient(Omero), value) ?? {};
  const defaults: [Axis | undefined, number | undefined][] = [
    [axes.find(({ type }) => type === "time"), rdefs?.defaultT],
    [axes.find((axis) => axis.name.toLowerCase() === "z"), rdefs?.defaultZ],
  ];
  return {
    name,
    channels: channels.map((channel) => toChannel(channel, /^gr[ae]yscale$/.test(rdefs?.model ?? ""))),
    defaultIndex: Object.fromEntries(
      defaults.flatMap(([axis, position]) =>
        axis && position !== undefined ? [[axis.name, Math.floor(position)]] : [],
      ),
    ),
  };
}
