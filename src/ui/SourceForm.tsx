import { type FormEvent, useState } from "react";
import { useSession } from "./context.ts";

export function SourceForm({ initial = "", onOpen }: { initial?: string; onOpen?(): void }) {
  const session = useSession();
  const [source, setSource] = useState(initial);
  const submit = (event: FormEvent) => {
    event.preventDefault();
    void session.open([source.trim()]);
    onOpen?.();
  };
  return (
    <form className="source-form" onSubmit={submit}>
      <input
        className="field"
        aria-label="URL of an image"
        placeholder="https://example.org/image.ome.zarr"
        inputMode="url"
        autoCapitalize="off"
        spellCheck={false}
        required
        pattern=".*\S.*"
        value={source}
        onChange={({ target }) => setSource(target.value)}
      />
      <button type="submit" className="button primary">
        Open
      </button>
    </form>
  );
}
