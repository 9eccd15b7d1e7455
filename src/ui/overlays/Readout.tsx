import { type ReactNode, useEffect, useState } from "react";
import { isToScale, namesOnPlane, planeAxes } from "../../model/facing.ts";
import { apply, stretchOf } from "../../model/geometry.ts";
import { baseLevel, type Image, type Index, pixelsToPhysical } from "../../model/image.ts";
import { bitsOf, colorOf, cssColorOf, paletteOf } from "../../model/labels.ts";
import { nth } from "../../model/numbers.ts";
import type { DataType, PixelValue } from "../../model/pixels.ts";
import { formatNumber, formatPosition, isUncalibrated } from "../../model/units.ts";
import { type LabelHit, type Reading, watchPointer } from "../../render/probe.ts";
import { isAside } from "../../view/layout/orthogonal.ts";
import { screenToWorld } from "../../view/navigation/camera.ts";
import type { Entry } from "../../view/scene/entry.ts";
import { cameraOf, type State } from "../../view/state.ts";
import { swatchOf } from "../channels/gradient.ts";
import { useDerived, useFields, useSession } from "../context.ts";

/** Of channels, and of the properties of a member or an object. */
const MOST_ROWS = 12;
/** With the pointer in this much of the lower left, the readout moves to the top so as not to hide what it reads. */
const CORNER_PX = 300;

function Row({ name, color, children }: { name: string; color?: string; children?: ReactNode }) {
  return (
    <div>
      <dt>
        {color && <i style={{ background: color }} />}
        {name}
      </dt>
      <dd>{children}</dd>
    </div>
  );
}

function Properties({ properties }: { properties: (readonly [string, string])[] }) {
  return properties.slice(0, MOST_ROWS).map(([name, value]) => (
    <Row key={name} name={name}>
      {value}
    </Row>
  ));
}

function textOf(value: PixelValue | undefined, dtype: DataType): string {
  if (value === undefined) return "unreadable";
  return typeof value === "bigint" ? String(value) : formatNumber(value, dtype === "float64" ? 10 : 7);
}

function membersUnderPointer(state: State): Entry[] {
  const { pointer, layout, canvas, scene } = state;
  const camera = cameraOf(state);
  if (!pointer || !camera || scene.isLone || isAside(state, pointer)) return [];
  return layout
    .sitesAt(screenToWorld(camera, canvas, pointer))
    .slice(layout.principal.lineage.length)
    .map(({ entry }) => entry);
}

/** Its name, and what the file and the plate map say about it. */
function Member({ path }: { path: Entry[] }) {
  const { plateMap } = useFields("plateMap");
  const annotations = path.flatMap((entry) => {
    const row = plateMap?.rowOf(entry);
    const cells =
      row === undefined ? [] : (plateMap?.columns ?? []).map(({ name, cells }) => [name, cells[row] ?? ""] as const);
    return [...cells, ...Object.entries(entry.member.properties ?? {})].filter(([, value]) => value !== "");
  });
  return (
    <dl className="readout-member">
      <Row name={path.map(({ name }) => name).join(" › ")}>{path.at(-1)?.failure && "could not be read"}</Row>
      <Properties properties={[...new Map(annotations)]} />
    </dl>
  );
}

function LabelRows({ entry, id }: LabelHit) {
  const style = entry.image?.labelStyle;
  return (
    <dl>
      <Row name={entry.name} color={cssColorOf(colorOf(bitsOf(id), paletteOf(style)))}>
        {String(id)}
      </Row>
      <Properties properties={Object.entries(style?.properties[String(id)] ?? {})} />
    </dl>
  );
}

/** The centre of a pixel, across and down: in physical space, or on each axis alone where their units do not compare. */
function positionsOf(image: Image, at: Index): string[] {
  const [axes, toPhysical] = [planeAxes(image), pixelsToPhysical(image)];
  const [x = 0, y = 0] = axes.map(({ name }) => at[name]);
  const physical = apply(toPhysical, [x + 0.5, y + 0.5]);
  return axes.map(({ name, scale, translation, unit: own }, i) => {
    const [value, step, unit] = isToScale(image)
      ? [nth(physical, i), stretchOf(toPhysical)[0], axes[0]?.unit]
      : [scale * (at[name] ?? 0) + translation, scale, own];
    return unit && !isUncalibrated(unit) ? formatPosition(value, step, unit) : "";
  });
}

function Values({ placed: { image }, at, projection, values, exact }: Reading) {
  const positions = positionsOf(image, at);
  return (
    <dl>
      {namesOnPlane(image).map((name, i) => (
        <Row key={name} name={name}>
          {positions[i] && <span>{positions[i]}</span>} {at[name]}
        </Row>
      ))}
      {projection && (
        <Row name={nth(image.axes, projection.axis).name}>
          <span>{projection.mode} of</span> {projection.from}–{projection.to - 1}
        </Row>
      )}
      {values.slice(0, MOST_ROWS).map(({ look, value }) => (
        <Row key={look.channel} name={look.name} color={swatchOf(look)}>
          {!exact && "≈ "}
          {textOf(value, projection?.mode === "mean" ? "float32" : baseLevel(image).dtype)}
        </Row>
      ))}
    </dl>
  );
}

/** What is under the pointer: the member, the position, the stored values and the objects. */
export function Readout() {
  const session = useSession();
  const [reading, setReading] = useState<Reading>();
  const path = useDerived(membersUnderPointer);
  const isInTheWay = useDerived(
    ({ pointer, canvas }) => pointer && pointer[0] < CORNER_PX && pointer[1] > canvas[1] / 2,
  );
  useEffect(() => watchPointer(session, setReading), [session]);
  if (!reading && path.length === 0) return null;
  return (
    <section className="chip readout" data-aside={isInTheWay || undefined} aria-label="Under the pointer">
      {path.length > 0 && <Member path={path} />}
      {reading?.labels.map((hit) => (
        <LabelRows key={hit.entry.key} {...hit} />
      ))}
      {reading && <Values {...reading} />}
    </section>
  );
}
