import { useDerived } from "../context.ts";
import { FilePickers } from "./FilePickers.tsx";
import { Recents } from "./Recents.tsx";
import { Samples } from "./Samples.tsx";
import { SourceForm } from "./SourceForm.tsx";

export function Landing() {
  const notice = useDerived(({ notices }) => notices.at(-1)?.message);
  return (
    <section className="landing" aria-label="Open an image">
      <div className="landing-column">
        <h1>
          <img src="icon.svg" alt="" width={40} height={40} />
          Coverslip
        </h1>
        <p className="tagline">Microscopy images of any size, straight from where they are stored.</p>
        <div className="drop-target">
          <SourceForm />
          <FilePickers />
          {notice && (
            <p className="caution" role="status">
              {notice}
            </p>
          )}
        </div>
        <Recents />
        <Samples />
      </div>
    </section>
  );
}
