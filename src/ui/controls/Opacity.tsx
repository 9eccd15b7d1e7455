import { Slider } from "./Slider.tsx";

export function Opacity({ of, value, onChange }: { of: string; value: number; onChange(opacity: number): void }) {
  const percent = Math.round(100 * value);
  return (
    <div className="setting">
      <span>Opacity</span>
      <Slider
        label={`Opacity of ${of}`}
        value={percent}
        valueText={`${percent}%`}
        min={0}
        max={100}
        onChange={(next) => onChange(next / 100)}
      />
      <span className="percent">{percent}%</span>
    </div>
  );
}
