import { isViewerLink } from "../../stores/url.ts";
import type { Session } from "../session.ts";
import { addressWith, fragmentIn, parametersIn, sourcesIn } from "./parameters.ts";

/** Opens what a user has given as an address. A link to any viewer brings its view along. */
export function openPasted(session: Session, text: string): Promise<void> {
  const link = text.trim();
  if (!isViewerLink(link) || !URL.canParse(link)) return session.open([text]);
  const own = new URL(addressWith(session.link, [], fragmentIn(link)));
  const isAbsolute = (source: string) => /^[\w+ -]+:/.test(source) || !URL.canParse(source, link);
  for (const [name, value] of parametersIn(link)) {
    const isRelative = sourcesIn(link).includes(value) && !isAbsolute(value);
    if (name !== "ui") own.searchParams.append(name, isRelative ? new URL(value, link).href : value);
  }
  session.onLeavePlace();
  return session.follow(own.href);
}
