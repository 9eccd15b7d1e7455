import { useEffect, useMemo, useState } from "react";
import type { Level } from "../../model/image.ts";
import { messageOf } from "../../model/problem.ts";
import {
  describePlane,
  levelWithin,
  type Measurement,
  measure,
  type Target,
  targetOf,
} from "../../view/annotations/measure.ts";
import type { Annotation } from "../../view/view.ts";
import { useDerived, useSession } from "../context.ts";

/** Keys that repeat and sliders that slide ask only for where they come to rest. */
const REST_MS = 80;

/** Targets that are alike in these have the same values. A name or a colour is no reason to measure again. */
function isAlike(a: Target, b: Target): boolean {
  const text = (target: Target) => `${describePlane(target)} ${target.looks.map(({ channel }) => channel)}`;
  const fields = ["kind", "points", "holes", "parts"] as const;
  return (
    a.image === b.image && text(a) === text(b) && fields.every((field) => a.annotation[field] === b.annotation[field])
  );
}

/** What an annotation measures under the View, or why it measures nothing. */
export function useTarget(annotation: Annotation): { target?: Target; fault?: string } {
  const session = useSession();
  const settings = useDerived(({ view, layout }) => [
    layout,
    view.index,
    view.projection,
    view.channels,
    view.channelSets,
    view.images,
  ]);
  const [found, setFound] = useState<ReturnType<typeof useTarget>>({});
  // biome-ignore lint/correctness/useExhaustiveDependencies: the target is made from these settings
  useEffect(() => {
    let isCurrent = true;
    targetOf(session.state, annotation).then(
      (target) => isCurrent && setFound({ target }),
      (error) => isCurrent && setFound({ fault: messageOf(error) }),
    );
    return () => {
      isCurrent = false;
    };
  }, [session, annotation, settings]);
  return found;
}

interface Outcome {
  result?: Measurement;
  /** While it is under way. */
  share?: number;
  fault?: string;
}

/** Measures at the finest level within the budget, and anew whenever the target changes. */
export function useMeasurement(latest: Target) {
  const session = useSession();
  const [target, setTarget] = useState(latest);
  if (!isAlike(target, latest)) setTarget(latest);
  const affordable = useMemo(() => levelWithin(target), [target]);
  /** What the user has asked for instead: a level, or nothing. */
  const [wish, setWish] = useState<{ target: Target; level: Level | undefined }>();
  const job = useMemo(
    () => (wish?.target === target ? wish : { target, level: affordable }),
    [wish, target, affordable],
  );
  const [outcome, setOutcome] = useState<Outcome & { job?: object }>({});
  useEffect(() => {
    if (!job.level) return;
    const controller = new AbortController();
    const { signal } = controller;
    const onProgress = (share: number) => setOutcome(({ result }) => ({ job, result, share }));
    const timer = setTimeout(() => {
      measure(session, job.target, { signal, onProgress }, job.level).then(
        (result) => setOutcome({ job, result }),
        (error) => signal.aborted || setOutcome({ job, fault: messageOf(error) }),
      );
    }, REST_MS);
    return () => {
      clearTimeout(timer);
      controller.abort();
    };
  }, [session, job]);
  const current: Outcome = !job.level ? {} : outcome.job === job ? outcome : { result: outcome.result, share: 0 };
  return { ...current, affordable, ask: (level: Level | undefined) => setWish({ target, level }) };
}
