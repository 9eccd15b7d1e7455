import { ChevronRight } from "lucide-react";
import { useEffect, useState } from "react";
import type { Ancestor } from "../../model/scene.ts";
import { goTo } from "../../view/navigation/places.ts";
import { trailOf } from "../../view/navigation/trail.ts";
import type { Scene } from "../../view/scene/scene.ts";
import { PRIORITY } from "../../workers/queue/demand.ts";
import { useDerived, useSession } from "../context.ts";

/** The plate and well above a source that is a part of one. */
function useAncestors(scene: Scene | undefined): Ancestor[] {
  const { loader } = useSession();
  const [found, setFound] = useState<{ scene: Scene; ancestors: Ancestor[] }>();
  useEffect(() => {
    if (scene?.sources.length !== 1) return;
    const call = loader.call("ancestors", scene.root.member.address.url, PRIORITY.check);
    call.result.then(
      (ancestors) => setFound({ scene, ancestors }),
      () => {},
    );
    return call.cancel;
  }, [loader, scene]);
  return found && found.scene === scene ? found.ancestors : [];
}

export function Breadcrumb() {
  const session = useSession();
  const { scene, isReady } = useDerived((state) => ({
    scene: state.scene.lead && state.scene,
    isReady: state.scene.isReady,
  }));
  const trail = useDerived((state) => (state.scene.lead ? trailOf(state) : []));
  const ancestors = useAncestors(scene);
  const shown = scene?.isLone && scene.root.children.length === 1 ? trail.slice(1) : trail;
  const crumbs = [
    ...ancestors.map(({ url, name }) => ({
      key: url,
      name,
      go: () => void session.open([url], { channels: session.state.view.channels }),
    })),
    ...shown.map((entry) => ({ key: `/${entry.key}`, name: entry.name, go: () => goTo(session, entry) })),
  ];
  const here = crumbs.pop()?.name ?? (isReady ? "Coverslip" : "Opening…");
  return (
    <nav className="breadcrumb" aria-label="Place">
      {crumbs.map(({ key, name, go }) => (
        <button key={key} type="button" title={name} onClick={go}>
          <span>{name}</span>
          <ChevronRight />
        </button>
      ))}
      <h1 title={here} aria-live="polite">
        {here}
      </h1>
    </nav>
  );
}
