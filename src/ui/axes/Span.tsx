import { Slider } from "@base-ui/react/slider";
import { clamp } from "../../model/numbers.ts";
import { NumberInput } from "../controls/NumberInput.tsx";

/** Half-open. */
type Range = readonly [from: number, to: number];

interface Props {
  name: string;
  value: Range;
  within: Range;
  /** What the range is for, in a word. */
  note: string;
  onChange(range: Range): void;
}

/** The cells of an axis's row that set the first and the last position of a range. They count from 1. */
export function Span({ name, value: [from, to], within, note, onChange }: Props) {
  const [min, max] = [within[0], within[1] - 1];
  const span = (...ends: number[]) => {
    const positions = ends.map((end) => clamp(Math.round(end), min, max));
    onChange([Math.min(...positions), Math.max(...positions) + 1]);
  };
  return (
    <>
      <Slider.Root
        className="slider"
        value={[from, to - 1]}
        min={min}
        max={max}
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
                getAriaValueText={(_, at) => `${at + 1} of ${max + 1}`}
              />
            ))}
          </Slider.Track>
        </Slider.Control>
      </Slider.Root>
      <span className="axis-count axis-range">
        <NumberInput label={`First ${name} position`} text={String(from + 1)} onCommit={(at) => span(at - 1, to - 1)} />
        <NumberInput label={`Last ${name} position`} text={String(to)} onCommit={(at) => span(from, at - 1)} />
        {note}
      </span>
    </>
  );
}
