import { lazy, useState } from "react";
import { scopeOf } from "../../view/channels/channel-edits.ts";
import { channelSetId } from "../../view/channels/channel-sets.ts";
import { contrastOf } from "../../view/channels/looks.ts";
import { trailOf } from "../../view/navigation/trail.ts";
import type { Entry } from "../../view/scene/entry.ts";
import type { View } from "../../view/view.ts";
import { useDerived, useSession } from "../context.ts";
import { Lazy } from "../controls/Lazy.tsx";
import { Select } from "../controls/Select.tsx";
import { ChannelList } from "./ChannelList.tsx";

const SceneOpacity = lazy(() => import("./SceneOpacity.tsx"));

const CONTRASTS = [
  ["shared", "Shared"],
  ["auto", "Auto, per image"],
  ["file", "Each file's own"],
] as const;

const MOST_SETS = 200;
const OWN = "own";

/** A field's own name is the same in every well. */
const nameOf = ({ parent, id, name }: Entry) => (parent?.group?.kind === "well" ? id : name);

/** Limits that were set for all images would hide the difference that a new mode makes. */
function withoutLimits({ channels, channelSets = {}, ...view }: View): View {
  const strip = (changes: View["channels"] = []) => changes.map(({ window, ...change }) => change);
  const sets = Object.entries(channelSets).map(([id, changes]) => [id, strip(changes)]);
  return { ...view, channels: strip(channels), channelSets: Object.fromEntries(sets) };
}

/** Which images the channel settings beneath are for, and whether they share their limits. */
function Sharing() {
  const session = useSession();
  const { image, entry } = useDerived(scopeOf) ?? {};
  const contrast = useDerived(({ scene, view }) => contrastOf(scene, view));
  const sets = useDerived(({ scene }) => [...scene.channelSets.values()].slice(0, MOST_SETS));
  const inView = useDerived((state) => trailOf(state).at(-1));
  const own = entry ?? (inView?.image?.role === "intensity" ? inView : undefined);
  const options = [
    ...sets.map(
      ({ id, entry: first }) => [id, sets.length === 1 ? "All images" : `All like ${nameOf(first)}`] as const,
    ),
    ...(own ? [[OWN, `Only ${nameOf(own)}`] as const] : []),
  ];
  const changeMode = (next: typeof contrast) => {
    const { view } = session.state;
    session.replaceView({ ...(next === "shared" ? view : withoutLimits(view)), contrast: next });
  };
  return (
    <div className="section tight">
      <Select label="Contrast" value={contrast} options={CONTRASTS} onChange={changeMode} />
      <Select
        label="Settings for"
        value={entry || !image ? OWN : channelSetId(image)}
        options={options}
        onChange={(id) => session.store.setState({ editing: id === OWN && own ? { entry: own } : { set: id } })}
      />
    </div>
  );
}

export function Channels() {
  const scope = useDerived(scopeOf);
  const isLone = useDerived(({ scene }) => scene.isLone);
  // Only a link or a script dims the whole scene, and only then is there a control to undo it.
  const [wasDimmed, setWasDimmed] = useState(false);
  if (useDerived(({ view }) => (view.opacity ?? 1) < 1) && !wasDimmed) setWasDimmed(true);
  return (
    <>
      {!isLone && <Sharing />}
      {wasDimmed && (
        <Lazy>
          <SceneOpacity />
        </Lazy>
      )}
      {scope && <ChannelList key={`${scope.image.url} ${scope.entry?.key}`} {...scope} />}
    </>
  );
}
