import { History } from "lucide-react";
import { useState } from "react";
import { readRecents, writeRecents } from "../page/recents.ts";
import { SourceLink } from "./SourceLink.tsx";

export function Recents({ onOpen }: { onOpen?(): void }) {
  const [recents, setRecents] = useState(readRecents);
  if (recents.length === 0) return null;
  const clear = () => {
    writeRecents([]);
    setRecents([]);
  };
  return (
    <>
      <div className="recents-heading">
        <h2 className="caption">Recent</h2>
        <button type="button" aria-label="Clear recent sources" onClick={clear}>
          Clear
        </button>
      </div>
      <ul className="samples">
        {recents.map(({ name, sources }) => (
          <li key={`${sources}`}>
            <SourceLink className="sample remote recent" sources={sources} title={sources.join("\n")} onOpen={onOpen}>
              <History />
              <strong>{name}</strong>
              <span>{sources.join(", ").replace(/^https?:\/\//, "")}</span>
            </SourceLink>
          </li>
        ))}
      </ul>
    </>
  );
}
