import { TriangleAlert } from "lucide-react";
import { useFields } from "../context.ts";
import { FilePickers } from "../opening/FilePickers.tsx";
import { SourceForm } from "../opening/SourceForm.tsx";
import { titleOf } from "./titles.ts";

const MOST_SHOWN = 3;

/** Takes the picture's place when no image opened at all. */
export function OpenFailure() {
  const { scene, chrome } = useFields("scene", "chrome");
  const errors = scene.problems.filter(({ severity }) => severity === "error");
  const isLocal = scene.sources[0]?.startsWith("local:");
  const isDenied = errors.some(({ code }) => code === "access-denied" || code === "unauthorized");
  return (
    <div className="card open-failure scrolls">
      <div role="alert">
        <h2>
          <TriangleAlert />
          {errors[0] ? titleOf(errors[0].code) : "There is nothing to show"}
        </h2>
        {errors.slice(0, MOST_SHOWN).map(({ message }) => (
          <p key={message}>{message}</p>
        ))}
        {errors.length === 0 && <p>This source lists no images.</p>}
      </div>
      {chrome !== "none" && (
        <SourceForm key={scene.sources[0]} initial={isLocal ? "" : scene.sources[0]} isPrivate={isDenied} />
      )}
      {isLocal && <FilePickers />}
    </div>
  );
}
