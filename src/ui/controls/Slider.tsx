import { Slider as Base } from "@base-ui/react/slider";

interface Props {
  label: string;
  value: number;
  /** The value as a screen reader should say it. */
  valueText: string;
  min: number;
  max: number;
  step?: number;
  onChange(value: number): void;
}

export function Slider({ label, value, valueText, min, max, step = 1, onChange }: Props) {
  return (
    <Base.Root
      className="slider"
      value={value}
      min={min}
      max={max}
      step={step}
      largeStep={10 * step}
      onValueChange={(next) => onChange(next)}
    >
      <Base.Control className="slider-control">
        <Base.Track className="slider-track">
          <Base.Indicator className="slider-fill" />
          <Base.Thumb className="slider-thumb" aria-label={label} getAriaValueText={() => valueText} />
        </Base.Track>
      </Base.Control>
    </Base.Root>
  );
}
