import { type PointerEvent, useMemo, useState } from "react";
import { clamp, nth } from "../../model/numbers.ts";
import { formatNumber } from "../../model/units.ts";
import { type Measurement, profileUnitOf, type Sample } from "../../view/annotations/measure.ts";
import { formatSize } from "../../view/annotations/sizes.ts";
import type { Look } from "../../view/channels/looks.ts";

const [WIDTH, HEIGHT] = [600, 100];

/** Where samples crowd into one column only their extremes are kept, so that no peak is lost. NaN leaves a gap. */
function pathOf(samples: Sample[], values: Float64Array, length: number, [low, high]: [number, number]): string {
  const columns: { x: number; ys: number[]; isFirst: boolean }[] = [];
  let isFirst = true;
  for (const [i, value] of values.entries()) {
    if (!Number.isFinite(value)) {
      isFirst = true;
      continue;
    }
    const x = Math.round((WIDTH * nth(samples, i).along) / (length || 1));
    const y = HEIGHT * (high > low ? (high - value) / (high - low) : 0.5);
    const last = columns.at(-1);
    if (last?.x === x) last.ys = [Math.min(...last.ys, y), Math.max(...last.ys, y)];
    else columns.push({ x, ys: [y], isFirst });
    isFirst = false;
  }
  const steps = ({ x, ys }: (typeof columns)[number]) => ys.map((y) => `${x} ${y.toFixed(1)}`).join("L");
  return columns.map((column) => `${column.isFirst ? "M" : "L"}${steps(column)}`).join("");
}

/** A channel's colour, made light enough for a thin line on a dark ground. */
const inkOf = ({ color, colormap }: Look) => (colormap ? "var(--text)" : `color-mix(in srgb, ${color} 65%, white)`);

/** Values against distance, for the channels that are shown. They share one scale, from the least to the greatest. */
export function Profile({ result, looks, title }: { result: Measurement; looks: Look[]; title: string }) {
  const { samples, target } = result;
  const [length, unit] = [samples.at(-1)?.along ?? 0, profileUnitOf(target.ruler)];
  const [pointed, setPointed] = useState<number>();
  const { curves, limits } = useMemo(() => {
    const shown = result.channels.flatMap(({ look: { channel }, values }) => {
      const look = looks.find((each) => each.channel === channel);
      return look?.visible && values ? [{ look, values }] : [];
    });
    const limits: [number, number] = [Infinity, -Infinity];
    for (const value of shown.flatMap(({ values }) => [...values.filter(Number.isFinite)]))
      limits.splice(0, 2, Math.min(limits[0], value), Math.max(limits[1], value));
    return {
      limits,
      curves: shown.map((each) => ({ ...each, path: pathOf(result.samples, each.values, length, limits) })),
    };
  }, [result, looks, length]);
  if (limits[0] > limits[1]) return null;

  const point = ({ currentTarget, clientX }: PointerEvent) => {
    const { left, width } = currentTarget.getBoundingClientRect();
    const along = length * clamp((clientX - left) / width, 0, 1);
    const isNearer = (best: number, i: number) =>
      Math.abs(nth(samples, i).along - along) < Math.abs(nth(samples, best).along - along);
    setPointed(samples.reduce((best, _, i) => (isNearer(best, i) ? i : best), 0));
  };
  const sample = samples[pointed ?? -1];
  const [low, high, end] = [
    formatNumber(limits[0], 5),
    formatNumber(limits[1], 5),
    formatSize({ value: length, unit }),
  ];
  return (
    <div className="profile">
      <div className="profile-scale">
        <span>{high}</span>
        <span>{low}</span>
      </div>
      <svg
        role="img"
        aria-label={`Intensity profile of ${title}: from ${low} to ${high} over ${end}`}
        viewBox={`0 0 ${WIDTH} ${HEIGHT}`}
        preserveAspectRatio="none"
        onPointerDown={point}
        onPointerMove={point}
        onPointerLeave={({ pointerType }) => pointerType === "touch" || setPointed(undefined)}
      >
        {sample && <path d={`M${(WIDTH * sample.along) / (length || 1)} 0V${HEIGHT}`} stroke="var(--outline)" />}
        {curves.map(({ look, path }) => (
          <path key={look.channel} d={path} style={{ stroke: inkOf(look) }} />
        ))}
      </svg>
      <div className="profile-distance">
        <span>{sample ? formatSize({ value: sample.along, unit }) : 0}</span>
        {sample && pointed !== undefined ? (
          curves.map(({ look, values }) => (
            <span key={look.channel} style={{ color: inkOf(look) }}>
              {formatNumber(nth(values, pointed), 5)}
            </span>
          ))
        ) : (
          <span>{end}</span>
        )}
      </div>
    </div>
  );
}
