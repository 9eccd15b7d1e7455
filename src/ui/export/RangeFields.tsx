import { clamp } from "../../model/numbers.ts";
import { NumberInput } from "../controls/NumberInput.tsx";

type Range = readonly [from: number, to: number];

interface Props {
  name: string;
  size: number;
  /** Half-open and from 0. On screen it is counted from 1, and includes its end. */
  range: Range;
  onChange(range: Range): void;
}

export function RangeFields({ name, size, range: [from, to], onChange }: Props) {
  const inside = (position: number) => clamp(Math.round(position), 1, size);
  return (
    <div className="setting export-range">
      <span className="clipped">{name}</span>
      <NumberInput
        label={`${name} from`}
        text={String(from + 1)}
        onCommit={(first) => onChange([inside(first) - 1, Math.max(to, inside(first))])}
      />
      to
      <NumberInput
        label={`${name} to`}
        text={String(to)}
        onCommit={(last) => onChange([Math.min(from, inside(last) - 1), inside(last)])}
      />
      <span className="note">of {size}</span>
    </div>
  );
}
