import type { ComponentProps, MouseEvent } from "react";
import { encodeView } from "../../view/links/fragment.ts";
import { addressWith } from "../../view/links/parameters.ts";
import { DEFAULT_VIEW, mergeView, type ViewChange } from "../../view/view.ts";
import { useSession } from "../context.ts";

interface Props extends ComponentProps<"a"> {
  sources: string[];
  view?: ViewChange;
  onOpen?(): void;
}

/** Opens sources in this page, or with a modifier key in another tab. */
export function SourceLink({ sources, view, onOpen, ...anchor }: Props) {
  const session = useSession();
  const open = (event: MouseEvent) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    void session.open(sources, view);
    onOpen?.();
  };
  const href = addressWith(location.href, sources, view ? encodeView(mergeView(DEFAULT_VIEW, view)) : "");
  return <a href={href} onClick={open} {...anchor} />;
}
