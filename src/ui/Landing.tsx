import { type DragEvent, useState } from "react";
import { useSession } from "./context.ts";
import { Samples } from "./Samples.tsx";
import { SourceForm } from "./SourceForm.tsx";

export function Landing() {
  const session = useSession();
  const [drop, setDrop] = useState<"over" | "refused">();
  const hover = (event: DragEvent) => {
    event.preventDefault();
    setDrop("over");
  };
  const take = (event: DragEvent) => {
    event.preventDefault();
    const text = event.dataTransfer.getData("text/uri-list") || event.dataTransfer.getData("text/plain");
    const link = text.split(/\r?\n/).find((line) => /^(https?|s3|gs):/.test(line));
    setDrop(link ? undefined : "refused");
    if (link) void session.open([link]);
  };
  return (
    <section
      className="landing"
      aria-label="Open an image"
      onDragOver={hover}
      onDragLeave={() => setDrop(undefined)}
      onDrop={take}
    >
      <div className="landing-column">
        <h1>
          <img src="icon.svg" alt="" width={40} height={40} />
          Coverslip
        </h1>
        <p className="tagline">Microscopy images of any size, straight from where they are stored.</p>
        <div className="drop-target" data-over={drop === "over" || undefined}>
          <SourceForm />
          <p role="status">
            {drop === "refused"
              ? "That was not a link. Serve the folder over HTTP, and give its URL."
              : "Paste the URL of an OME-Zarr image, or drop a link here."}
          </p>
        </div>
        <Samples />
      </div>
    </section>
  );
}
