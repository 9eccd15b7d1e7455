import { useState } from "react";
import { parseNumber } from "../../model/units.ts";

interface Props {
  label: string;
  /** The value as it is shown. */
  text: string;
  className?: string;
  onCommit(value: number): void;
}

/** Takes a typed number on Enter or on leaving. Anything else, or Escape, brings the old value back. */
export function NumberInput({ label, text, className = "", onCommit }: Props) {
  const [draft, setDraft] = useState<string>();
  const commit = () => {
    const value = parseNumber(draft ?? "");
    if (value !== undefined) onCommit(value);
    setDraft(undefined);
  };
  return (
    <input
      className={`field number ${className}`}
      aria-label={label}
      autoComplete="off"
      spellCheck={false}
      value={draft ?? text}
      onChange={({ target }) => setDraft(target.value)}
      onFocus={({ target }) => target.select()}
      onBlur={commit}
      onKeyDown={({ key }) => (key === "Enter" ? commit() : key === "Escape" && setDraft(undefined))}
    />
  );
}
