import { useEffect, useRef, useState } from "react";
import { nth } from "../../model/numbers.ts";
import { formatBytes } from "../../model/units.ts";
import { SIGHT } from "../../view/state.ts";
import { useFields, useServices, useSession } from "../context.ts";
import { Select } from "../controls/Select.tsx";
import { Switch } from "../controls/Switch.tsx";
import { compose, type Lettering, scaleBarsOf } from "./compose.ts";
import { bytesToRead, canTrim, framingOf, isDrawable } from "./framing.ts";
import { legendOf } from "./legend.ts";

/** A size by its name, and its pixels to one CSS pixel. */
export type Size = readonly [name: string, ratio: number];

/** The picture, as far as the screen has it. */
function Preview({ lettering, stamp }: { lettering: Lettering; stamp?: string }) {
  const { session, director } = useServices();
  const { canvas } = useFields("canvas");
  const target = useRef<HTMLCanvasElement>(null);
  const [drawn, setDrawn] = useState<HTMLImageElement>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: a canvas of another size is drawn anew
  useEffect(() => {
    let isCurrent = true;
    const take = async () => {
      if (!isCurrent) return;
      const image = Object.assign(new Image(), { src: await director.snapshot() });
      await image.decode();
      if (isCurrent) setDrawn(image);
    };
    // Without a picture on screen there is no preview, and saving says why.
    take()
      .then(() => director.idle())
      .then(take)
      .catch(() => {});
    return () => {
      isCurrent = false;
    };
  }, [director, canvas]);
  useEffect(() => {
    if (drawn && target.current) compose(target.current, drawn, session.state, lettering, stamp);
  }, [session, drawn, lettering, stamp]);
  return <canvas ref={target} className="export-preview" role="img" aria-label="Preview" />;
}

interface Options {
  /** The first is the usual one. */
  sizes: Size[];
  /** The sides are multiples of this. */
  multiple?: number;
  /** The time stamp to preview, if there can be one. */
  stamp?: string;
}

/** The settings that figures and movies share, with their controls. */
export function usePicture({ sizes, multiple, stamp }: Options) {
  const session = useSession();
  const sight = useFields(...SIGHT);
  const [sizeName, setSizeName] = useState("");
  const [settings, setSettings] = useState({ isTrimmed: true, hasScaleBar: true, hasLegend: true, hasStamp: true });
  const legend = legendOf(session);
  const wishes = { ...settings, legend: settings.hasLegend ? legend : [], multiple };
  const framings = sizes
    .filter(([, ratio], i) => i === 0 || isDrawable(sight, ratio))
    .map(([name, ratio]) => ({ name, ...framingOf(sight, ratio, wishes) }));
  const framing = framings.find(({ name }) => name === sizeName) ?? nth(framings, 0);
  const options = framings
    .toSorted((a, b) => a.ratio - b.ratio)
    .map(({ name, size }) => [name, `${size.join(" × ")}, ${name}`] as const);
  const switches = [
    ["hasScaleBar", "Scale bar", scaleBarsOf(session.state).some(Boolean)],
    ["hasLegend", "Legend", legend.length > 0],
    ["hasStamp", "Time stamp", stamp !== undefined],
    ["isTrimmed", "Trim empty margins", canTrim(sight)],
  ] as const;
  const bytes = bytesToRead(session, framing.ratio);
  return {
    shoot: { ...settings, framing },
    describeReading: (frames: number) => (bytes ? `Reads up to ${formatBytes(frames * bytes)}.` : ""),
    preview: <Preview lettering={{ ...settings, framing: framingOf(sight, 1, wishes) }} stamp={stamp} />,
    controls: (
      <>
        <Select label="Size" value={framing.name} options={options} onChange={setSizeName} />
        {switches.map(
          ([key, label, applies]) =>
            applies && (
              <Switch
                key={key}
                label={label}
                checked={settings[key]}
                onChange={(checked) => setSettings({ ...settings, [key]: checked })}
              />
            ),
        )}
      </>
    ),
  };
}
