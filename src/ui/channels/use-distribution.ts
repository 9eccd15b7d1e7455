import { useEffect, useEffectEvent, useState } from "react";
import { planeKey } from "../../model/raster.ts";
import type { Distribution } from "../../model/statistics.ts";
import { planesOf } from "../../view/channels/auto-contrast.ts";
import type { ChannelScope } from "../../view/channels/channel-edits.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import { useDerived, useSession } from "../context.ts";

/** A slider that is being dragged passes many planes, and only the one where it stops is measured. */
const SETTLE_MS = 120;

/** The values of a channel on the present plane. The last plane's stay until the new ones come. */
export function useDistribution(scope: ChannelScope, channel: number): Distribution | undefined {
  const session = useSession();
  const planes = useDerived((state) => `${state.retries} ${planesOf(state, scope, channel).map(planeKey)}`);
  const [values, setValues] = useState<Distribution>();
  // A large plate takes minutes to fill, and its few sampled wells should not wait for that.
  const priority = session.state.scene.isLone ? PRIORITY.aside : PRIORITY.visible;
  const measure = useEffectEvent(() =>
    session.loader.call("measure", planesOf(session.state, scope, channel), priority),
  );
  useEffect(() => {
    if (!planes) return;
    let call: ReturnType<typeof measure> | undefined;
    const timer = setTimeout(() => {
      call = measure();
      call.result.then(setValues, () => setValues(undefined));
    }, SETTLE_MS);
    return () => {
      clearTimeout(timer);
      call?.cancel();
    };
  }, [planes]);
  return values;
}
