import { type FormEvent, useState } from "react";
import { messageOf } from "../../model/problem.ts";
import { openPasted } from "../../view/links/pasted.ts";
import { useSession } from "../context.ts";

interface Props {
  initial?: string;
  /** Unfolds the credentials. */
  isPrivate?: boolean;
  onOpen?(): void;
}

export function SourceForm({ initial = "", isPrivate, onOpen }: Props) {
  const session = useSession();
  const [fault, setFault] = useState<string>();
  const submit = (event: FormEvent<HTMLFormElement>) => {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const [source = "", header = "", value = ""] = ["source", "header", "value"].map((name) =>
      String(fields.get(name)).trim(),
    );
    const cookies = fields.has("cookies");
    try {
      if (cookies || value)
        session.connection.grant(session.resolve(source), { cookies, headers: value ? { [header]: value } : {} });
    } catch (error) {
      setFault(messageOf(error));
      return;
    }
    const { scene } = session.state;
    void (!scene.lead && scene.sources[0] === source ? session.opener.reopen() : openPasted(session, source));
    onOpen?.();
  };
  return (
    <form className="source" onSubmit={submit}>
      <div className="source-form">
        <input
          name="source"
          className="field"
          aria-label="URL of an image"
          placeholder="URL of an OME-Zarr, TIFF, ND2, LIF, CZI or other image"
          inputMode="url"
          autoCapitalize="off"
          autoComplete="off"
          spellCheck={false}
          required
          pattern=".*\S.*"
          defaultValue={initial}
        />
        <button type="submit" className="button primary">
          Open
        </button>
      </div>
      <details open={isPrivate}>
        <summary>Private data</summary>
        <div className="private">
          <label>
            <input type="checkbox" name="cookies" />
            Send my cookies for that server
          </label>
          <div className="row">
            <input
              name="header"
              className="field"
              aria-label="Header name"
              defaultValue="Authorization"
              spellCheck={false}
            />
            <input
              name="value"
              type="password"
              className="field"
              aria-label="Header value"
              placeholder="Bearer …"
              autoComplete="off"
            />
          </div>
          <p className="note">
            These go to that server alone, last until this page is closed, and are never put in a link.
          </p>
        </div>
      </details>
      {fault && (
        <p className="caution" role="alert">
          {fault}
        </p>
      )}
    </form>
  );
}
