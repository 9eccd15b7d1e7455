import type { FreeAxis } from "../../model/image.ts";
import { rangeOn } from "../../view/navigation/stepping.ts";
import type { View } from "../../view/view.ts";
import { useSession } from "../context.ts";
import { Span } from "./Span.tsx";

interface Props {
  axis: FreeAxis;
  projection: NonNullable<View["projection"]>;
}

/** The cells of an axis's row that set the first and the last plane of a projection. */
export default function RangeSlider({ axis: { name, size }, projection }: Props) {
  const session = useSession();
  return (
    <Span
      name={name}
      value={rangeOn(size, projection.range)}
      within={[0, size]}
      note={projection.mode}
      onChange={(range) =>
        session.setView({ projection: { ...projection, range: range[1] - range[0] < size ? range : undefined } })
      }
    />
  );
}
