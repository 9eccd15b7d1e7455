import { Slider } from "@base-ui/react/slider";
import { useMemo, useState } from "react";
import type { Window } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import type { Tint } from "../../model/shading.ts";
import { type Distribution, histogram } from "../../model/statistics.ts";
import { formatNumber } from "../../model/units.ts";
import { gradientOf } from "./gradient.ts";

const MOST_BINS = 128;
/** The positions of the handles, where the values themselves are fractions or too large to step through. */
const STEPS = 1000;

/** An outline in a unit square. Heights are logarithmic, or the background's peak would hide all else. */
function outlineOf(values: Distribution, [low, high]: Window, whole: boolean): string {
  // Bins of whole numbers each hold equally many of them, or the outline would be a comb.
  const width = whole ? Math.ceil((high - low + 1) / MOST_BINS) : (high - low) / MOST_BINS;
  const bins = whole ? Math.ceil((high - low + 1) / width) : MOST_BINS;
  const start = whole ? low - 0.5 : low;
  const heights = histogram(values, [start, start + bins * width], bins).map(Math.log1p);
  const tallest = Math.max(...heights, 1);
  const edge = (bin: number) => clamp((start + bin * width - low) / (high - low), 0, 1).toFixed(4);
  return `M0 1${heights.map((height, bin) => `V${(1 - height / tallest).toFixed(3)}H${edge(bin + 1)}`).join("")}V1Z`;
}

interface Props {
  name: string;
  values: Distribution | undefined;
  range: Window;
  window: Window;
  /** Whether the values are whole numbers. */
  whole: boolean;
  tint: Tint;
  onChange(window: Window): void;
}

export function Histogram({ name, values, window, whole, tint, onChange, ...props }: Props) {
  // The range may follow the limits, so it is held still while they are dragged.
  const [held, setHeld] = useState<Window>();
  const [from, to] = held ?? props.range;
  const direct = whole && to - from < 1e9 && Math.abs(to) < 1e15;
  const [low, high] = direct ? [Math.floor(from), Math.ceil(to)] : [from, to];
  const outline = useMemo(() => values && outlineOf(values, [low, high], direct), [values, low, high, direct]);
  const shareOf = (value: number) => (value - low) / (high - low);
  const handles = window.map((limit) => (direct ? limit : shareOf(limit) * STEPS));
  const digits = 10 ** Math.floor(Math.log10((high - low) / STEPS));
  const valueAt = (handle: number) =>
    direct ? handle : Number((Math.round((low + (handle / STEPS) * (high - low)) / digits) * digits).toPrecision(15));

  const move = (next: number[]) => {
    const [first = 0, second = 0] = next.map((handle, i) => (handle === handles[i] ? window[i] : valueAt(handle)));
    if (first < second) onChange([first, second]);
  };
  const [left, right] = window.map((limit) => `${100 * shareOf(limit)}%`);
  return (
    <Slider.Root
      className="histogram"
      value={handles}
      min={direct ? low : 0}
      max={direct ? high : STEPS}
      largeStep={Math.ceil((direct ? high - low : STEPS) / 20)}
      minStepsBetweenValues={1}
      thumbCollisionBehavior="none"
      onValueChange={move}
      onPointerDownCapture={() => setHeld([from, to])}
      onLostPointerCapture={() => setHeld(undefined)}
      onValueCommitted={() => setHeld(undefined)}
    >
      <Slider.Control className="histogram-control">
        <svg viewBox="0 0 1 1" preserveAspectRatio="none" aria-hidden="true">
          <path d={outline} fill={tint.colormap ? "#c9d1db" : `color-mix(in srgb, ${tint.color} 70%, #c9d1db)`} />
        </svg>
        <div className="histogram-shade" style={{ left: 0, width: left }} />
        <div className="histogram-shade" style={{ left: right, right: 0 }} />
        <div
          className="histogram-ramp"
          style={{ left, right: `calc(100% - ${right})`, background: gradientOf(tint) }}
        />
        {["low", "high"].map((end, index) => (
          <Slider.Thumb
            key={end}
            index={index}
            className="histogram-handle"
            aria-label={`${name} ${end} limit`}
            getAriaValueText={() => formatNumber(window[index] ?? 0)}
          />
        ))}
      </Slider.Control>
    </Slider.Root>
  );
}
