import { useCallback, useRef, useState } from "react";
import { autoContrast } from "../../view/channels/auto-contrast.ts";
import { type ChannelScope, editChannels, looksIn, resetChannels } from "../../view/channels/channel-edits.ts";
import { useDerived, useSession } from "../context.ts";
import { ChannelRow } from "./ChannelRow.tsx";

/** Past this many channels the list gets a filter, and it never shows more than the second number at once. */
const FILTER_FROM = 8;
const MOST_ROWS = 200;

export function ChannelList({ image, entry }: ChannelScope) {
  const session = useSession();
  useDerived(({ view, revision }) => [view.channels, view.channelSets, view.images, view.contrast, revision]);
  const awaitsUser = useDerived(({ progress }) => progress.awaitsBytes !== undefined);
  const [search, setSearch] = useState("");
  const [shownOnly, setShownOnly] = useState(false);
  const lastSolo = useRef<{ channel: number; before: boolean[] }>(undefined);

  const solo = useCallback(
    (channel: number) => {
      const visible = looksIn(session.state, { image, entry }).map((look) => look.visible);
      const isAlone = (which: number) => visible.every((shown, i) => shown === (i === which));
      // Going from one solo to the next keeps what was shown before the first, unless the user has chosen anew since.
      const last = lastSolo.current;
      const before = last && isAlone(last.channel) ? last.before : undefined;
      const leaving = isAlone(channel);
      lastSolo.current = leaving ? undefined : { channel, before: before ?? visible };
      const next = leaving
        ? (before ?? image.channels.map((own) => own.visible))
        : visible.map((_, i) => i === channel);
      editChannels(
        session,
        { image, entry },
        next.map((show, i) => (show === visible[i] ? {} : { visible: show })),
      );
    },
    [session, image, entry],
  );

  const scope = { image, entry };
  const looks = looksIn(session.state, scope);
  const shown = looks.filter(({ visible }) => visible).length;
  const found = looks.filter(
    ({ name, visible }) => (visible || !shownOnly) && name.toLowerCase().includes(search.trim().toLowerCase()),
  );
  return (
    <>
      <div className="list-tools">
        <span className="note">{looks.length > 1 ? `${shown} of ${looks.length} shown` : ""}</span>
        {looks.length > FILTER_FROM && (
          <button
            type="button"
            className="button quiet"
            onClick={() =>
              editChannels(
                session,
                scope,
                looks.map(({ visible }) => (visible ? { visible: false } : {})),
              )
            }
          >
            Hide all
          </button>
        )}
        <button type="button" className="button quiet" onClick={() => void autoContrast(session, scope)}>
          Auto all
        </button>
        <button
          type="button"
          className="button quiet"
          title="Back to the file's settings"
          onClick={() => resetChannels(session, scope)}
        >
          Reset
        </button>
      </div>
      {looks.length > FILTER_FROM && (
        <div className="list-tools">
          <input
            type="search"
            className="field"
            aria-label="Find a channel"
            placeholder="Find a channel"
            value={search}
            onChange={({ target }) => setSearch(target.value)}
          />
          <button
            type="button"
            className="button quiet"
            aria-pressed={shownOnly}
            onClick={() => setShownOnly(!shownOnly)}
          >
            Shown only
          </button>
        </div>
      )}
      <ul className="channels" aria-label="Channels">
        {found.slice(0, MOST_ROWS).map((look) => (
          <ChannelRow
            key={look.channel}
            scope={scope}
            look={look}
            window={look.visible && !awaitsUser ? session.windows.get(look) : undefined}
            isSolo={looks.length > 1 ? shown === 1 && look.visible : undefined}
            onSolo={solo}
          />
        ))}
      </ul>
      {found.length === 0 && <p className="section note">No channel matches.</p>}
      {found.length > MOST_ROWS && (
        <p className="section note">{found.length - MOST_ROWS} more; search to find them.</p>
      )}
    </>
  );
}
