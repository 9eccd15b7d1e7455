import { scopeOf } from "../../view/channel-edits.ts";
import { useDerived } from "../context.ts";
import { ChannelList } from "./ChannelList.tsx";

export function Channels() {
  const scope = useDerived(scopeOf);
  return scope && <ChannelList key={`${scope.image.url} ${scope.entry?.key}`} {...scope} />;
}
