import { Switch as Base } from "@base-ui/react/switch";

export function Switch({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange(checked: boolean): void;
}) {
  return (
    // biome-ignore lint/a11y/noLabelWithoutControl: the switch renders the input
    <label className="setting">
      <span>{label}</span>
      <Base.Root className="switch" checked={checked} onCheckedChange={(next) => onChange(next)}>
        <Base.Thumb className="switch-thumb" />
      </Base.Root>
    </label>
  );
}
