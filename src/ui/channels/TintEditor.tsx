import { COLORS } from "../../model/color.ts";
import type { Colormap } from "../../model/colormaps.ts";
import { clamp } from "../../model/numbers.ts";
import type { Tint } from "../../model/shading.ts";
import type { ChannelChange } from "../../view/view.ts";
import { NumberInput } from "../controls/NumberInput.tsx";
import { Slider } from "../controls/Slider.tsx";
import { Switch } from "../controls/Switch.tsx";
import { swatchOf } from "./gradient.ts";

const OFFERED: Colormap[] = ["viridis", "magma", "inferno", "plasma", "hot", "cubehelix", "rdbu", "jet"];

/** The slider is logarithmic, with 1 in the middle. */
const GAMMA_OCTAVES = 2;

export function TintEditor({ tint, onChange }: { tint: Tint; onChange(change: ChannelChange): void }) {
  const { color, colormap, gamma, invert } = tint;
  return (
    <>
      <h3 className="caption">Colour</h3>
      <div className="colors">
        {Object.entries(COLORS).map(([name, offered]) => (
          <button
            key={name}
            type="button"
            className="swatch"
            title={name}
            aria-label={name}
            aria-pressed={!colormap && color === offered}
            style={{ background: offered }}
            onClick={() => onChange({ color: offered, colormap: null })}
          />
        ))}
        <input
          type="color"
          className="swatch custom"
          title="Any colour"
          aria-label="Any colour"
          value={color}
          onChange={({ target }) => onChange({ color: target.value, colormap: null })}
        />
      </div>
      <h3 className="caption">Colormap</h3>
      <div className="colormaps">
        {OFFERED.map((name) => (
          <button
            key={name}
            type="button"
            aria-pressed={colormap === name}
            onClick={() => onChange({ colormap: name })}
          >
            <i style={{ background: swatchOf({ color, colormap: name }) }} />
            {name}
          </button>
        ))}
      </div>
      <div className="setting">
        <span>Gamma</span>
        <Slider
          label="Gamma"
          value={clamp(Math.log2(gamma), -GAMMA_OCTAVES, GAMMA_OCTAVES)}
          valueText={gamma.toFixed(2)}
          min={-GAMMA_OCTAVES}
          max={GAMMA_OCTAVES}
          step={0.05}
          onChange={(octaves) => onChange({ gamma: Number((2 ** octaves).toFixed(2)) })}
        />
        <NumberInput
          label="Gamma value"
          className="short"
          text={gamma.toFixed(2)}
          onCommit={(next) => next > 0 && onChange({ gamma: next })}
        />
      </div>
      <Switch label="Invert" checked={invert} onChange={(next) => onChange({ invert: next })} />
    </>
  );
}
