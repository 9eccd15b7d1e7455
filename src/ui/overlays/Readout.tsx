import { useEffect, useState } from "react";
import { stretchOf } from "../../model/geometry.ts";
import { baseLevel, pixelsToPhysical } from "../../model/image.ts";
import { nth } from "../../model/numbers.ts";
import type { DataType, PixelValue } from "../../model/pixels.ts";
import { formatNumber, formatPosition, isUncalibrated } from "../../model/units.ts";
import { type Reading, watchPointer } from "../../render/probe.ts";
import { swatchOf } from "../channels/gradient.ts";
import { useSession } from "../context.ts";

const MOST_VALUES = 12;

function textOf(value: PixelValue | undefined, dtype: DataType): string {
  if (value === undefined) return "unreadable";
  return typeof value === "bigint" ? String(value) : formatNumber(value, dtype === "float64" ? 10 : 7);
}

/** The position and the stored values under the pointer. */
export function Readout() {
  const session = useSession();
  const [reading, setReading] = useState<Reading>();
  useEffect(() => watchPointer(session, setReading), [session]);
  if (!reading) return null;
  const { placed, at, position, values, exact } = reading;
  const { image, entry } = placed;
  const unit = image.axes[image.plane[0]]?.unit;
  const [step] = stretchOf(pixelsToPhysical(image));
  return (
    <dl className="chip readout" aria-label="Under the pointer">
      {entry.parent && (
        <div className="readout-title">
          <dt>{entry.id || entry.name}</dt>
          <dd />
        </div>
      )}
      {image.plane.map((axis, i) => {
        const { name } = nth(image.axes, axis);
        return (
          <div key={name}>
            <dt>{name}</dt>
            <dd>
              {unit && !isUncalibrated(unit) && <span>{formatPosition(nth(position, i), step, unit)}</span>} {at[name]}
            </dd>
          </div>
        );
      })}
      {values.slice(0, MOST_VALUES).map(({ look, value }) => (
        <div key={look.channel}>
          <dt>
            <i style={{ background: swatchOf(look) }} />
            {look.name}
          </dt>
          <dd>
            {!exact && "≈ "}
            {textOf(value, baseLevel(image).dtype)}
          </dd>
        </div>
      ))}
    </dl>
  );
}
