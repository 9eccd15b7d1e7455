import { Toggle } from "@base-ui/react/toggle";
import { ToggleGroup } from "@base-ui/react/toggle-group";

interface Props<T extends string> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, text: string])[];
  onChange(value: T): void;
}

/** One of a few options, side by side. */
export function Choice<T extends string>({ label, value, options, onChange }: Props<T>) {
  const choose = ([chosen]: string[]) => {
    const option = options.find(([candidate]) => candidate === chosen);
    if (option) onChange(option[0]);
  };
  return (
    <ToggleGroup className="choice" aria-label={label} value={[value]} onValueChange={choose}>
      {options.map(([option, text]) => (
        <Toggle key={option} value={option}>
          {text}
        </Toggle>
      ))}
    </ToggleGroup>
  );
}
