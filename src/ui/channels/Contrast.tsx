import { MoveHorizontal } from "lucide-react";
import { useState } from "react";
import { baseLevel, type Window } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import { isFloat } from "../../model/pixels.ts";
import { formatNumber } from "../../model/units.ts";
import { autoContrast } from "../../view/channels/auto-contrast.ts";
import { type ChannelScope, editChannel } from "../../view/channels/channel-edits.ts";
import type { Look } from "../../view/channels/looks.ts";
import { useSession } from "../context.ts";
import { IconButton } from "../controls/IconButton.tsx";
import { NumberInput } from "../controls/NumberInput.tsx";
import { contrastRanges } from "./contrast-range.ts";
import { Histogram } from "./Histogram.tsx";
import { useDistribution } from "./use-distribution.ts";

export function Contrast({ scope, look, window }: { scope: ChannelScope; look: Look; window: Window }) {
  const session = useSession();
  const values = useDistribution(scope, look.channel);
  const [fullChosen, setFullChosen] = useState<boolean>();
  const { dtype } = baseLevel(scope.image);
  const ranges = contrastRanges(window, values, look.bounds, dtype);
  const isFull = fullChosen ?? ranges.preferFull;
  const setWindow = (next: Window) => editChannel(session, scope, look.channel, { window: next });

  const [low, high] = window;
  // A limit typed past the other takes that one along, so the two can be typed in either order.
  const width = (limit: number) => Math.max(high - low, Math.abs(limit) * 1e-6);
  const digits = clamp(4 + Math.ceil(Math.log10(Math.max(Math.abs(low), Math.abs(high)) / (high - low))), 4, 15);
  return (
    <>
      <Histogram
        name={look.name}
        values={values}
        range={isFull ? ranges.full : ranges.data}
        window={window}
        whole={!isFloat(dtype)}
        tint={look}
        onChange={setWindow}
      />
      <div className="limits">
        <NumberInput
          label={`${look.name} minimum`}
          text={formatNumber(low, digits)}
          onCommit={(next) => setWindow([next, next < high ? high : next + width(next)])}
        />
        <button
          type="button"
          className="button quiet"
          aria-label={`Auto contrast for ${look.name}`}
          onClick={() => void autoContrast(session, scope, look.channel)}
        >
          Auto
        </button>
        <IconButton
          label={`Show the full range of ${look.name}`}
          className="small"
          aria-pressed={isFull}
          onClick={() => setFullChosen(!isFull)}
        >
          <MoveHorizontal />
        </IconButton>
        <NumberInput
          label={`${look.name} maximum`}
          text={formatNumber(high, digits)}
          onCommit={(next) => setWindow([next > low ? low : next - width(next), next])}
        />
      </div>
    </>
  );
}
