import { useState } from "react";
import type { Image } from "../model/image.ts";
import { messageOf } from "../model/problem.ts";
import { PRIORITY } from "../workers/demand.ts";
import { useSession } from "./context.ts";

/** A browser takes seconds to lay out more text than this. */
const MOST_CHARACTERS = 200_000;

/** The file's own documents, read when they are unfolded. */
export function RawMetadata({
  title,
  of: { reader, url, levels },
}: {
  title: string;
  of: Pick<Image, "reader" | "url" | "levels">;
}) {
  const { loader } = useSession();
  const [documents, setDocuments] = useState<{ name: string; text: string }[]>();
  const read = () =>
    loader
      .call("documents", { reader, url, levels }, PRIORITY.first)
      .result.then(setDocuments, (error: unknown) =>
        setDocuments([{ name: "It could not be read", text: messageOf(error) }]),
      );
  return (
    <details className="raw" onToggle={({ currentTarget }) => currentTarget.open && void read()}>
      <summary>{title}</summary>
      {documents?.map(({ name, text }) => (
        <div key={name}>
          <h3>{name}</h3>
          {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard has to reach it */}
          <pre tabIndex={0}>{text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}\n…` : text}</pre>
        </div>
      ))}
    </details>
  );
}
