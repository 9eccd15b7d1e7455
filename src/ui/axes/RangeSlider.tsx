import { Slider } from "@base-ui/react/slider";
import type { FreeAxis } from "../../model/image.ts";
import { clamp } from "../../model/numbers.ts";
import { rangeOn } from "../../view/stepping.ts";
import type { View } from "../../view/view.ts";
import { useSession } from "../context.ts";
import { NumberInput } from "../controls/NumberInput.tsx";

interface Props {
  axis: FreeAxis;
  projection: NonNullable<View["projection"]>;
}

/** The cells of an axis's row that set the first and the last plane of a projection. */
export default function RangeSlider({ axis: { name, size }, projection }: Props) {
  const session = useSession();
  const [from, to] = rangeOn(size, projection.range);
  const span = (...ends: number[]) => {
    const planes = ends.map((end) => clamp(Math.round(end), 0, size - 1));
    const range = [Math.min(...planes), Math.max(...planes) + 1] as const;
    session.setView({ projection: { ...projection, range: range[1] - range[0] < size ? range : undefined } });
  };
  return (
    <>
      <Slider.Root
        className="slider"
        value={[from, to - 1]}
        min={0}
        max={size - 1}
        onValueChange={(ends) => span(...ends)}
      >
        <Slider.Control className="slider-control">
          <Slider.Track className="slider-track">
            <Slider.Indicator className="slider-fill" />
            {["First", "Last"].map((end, index) => (
              <Slider.Thumb
                key={end}
                index={index}
                className="slider-thumb"
                aria-label={`${end} ${name}`}
                getAriaValueText={(_, at) => `${at + 1} of ${size}`}
              />
            ))}
          </Slider.Track>
        </Slider.Control>
      </Slider.Root>
      <span className="axis-count axis-range">
        <NumberInput label={`First ${name} position`} text={String(from + 1)} onCommit={(at) => span(at - 1, to - 1)} />
        <NumberInput label={`Last ${name} position`} text={String(to)} onCommit={(at) => span(from, at - 1)} />
        {projection.mode}
      </span>
    </>
  );
}
