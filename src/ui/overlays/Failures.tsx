import { useDerived } from "../context.ts";
import { pathOf, useProjection } from "./use-projection.ts";

export function Hatching({ path }: { path: string }) {
  return (
    <svg className="marks" role="img" aria-label="Hatched regions could not be read">
      <pattern id="hatch" width="10" height="10" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
        <rect width="3" height="10" className="hatch" />
      </pattern>
      <path d={path} className="failed" fill="url(#hatch)" />
    </svg>
  );
}

function FailedRegions() {
  const failed = useDerived(({ progress }) => progress.failed);
  const { onScreen } = useProjection();
  return <Hatching path={pathOf(failed.map(onScreen))} />;
}

/** Marks what could not be read, so that it is never taken for darkness. */
export function Failures() {
  return useDerived(({ progress }) => progress.failed.length > 0) ? <FailedRegions /> : null;
}
