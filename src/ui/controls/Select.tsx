interface Props<T extends string> {
  label: string;
  value: T;
  options: readonly (readonly [value: T, text: string])[];
  onChange(value: T): void;
}

/** The browser's own menu, which suits a phone and a list of any length. */
export function Select<T extends string>({ label, value, options, onChange }: Props<T>) {
  const choose = (position: number) => {
    const option = options[position];
    if (option) onChange(option[0]);
  };
  return (
    <label className="setting">
      <span>{label}</span>
      <select className="field" value={value} onChange={({ target }) => choose(target.selectedIndex)}>
        {options.map(([option, text]) => (
          <option key={option} value={option}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}
