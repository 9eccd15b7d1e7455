import { useDerived, useSession } from "../context.ts";
import { Opacity } from "../controls/Opacity.tsx";

export default function SceneOpacity() {
  const session = useSession();
  const value = useDerived(({ view }) => view.opacity ?? 1);
  return (
    <div className="section tight">
      <Opacity of="the image" value={value} onChange={(opacity) => session.setView({ opacity })} />
    </div>
  );
}
