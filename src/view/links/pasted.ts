import { hasScheme, isViewerLink } from "../../stores/url.ts";
import type { Session } from "../session.ts";
import { addressWith, fragmentIn, sourcesIn, viewPairsIn } from "./parameters.ts";

/** A source that is relative to the page of its link is written in full. */
function anchored(pair: string, link: string): string {
  const sources = sourcesIn(new URL(`?${pair}`, link).href);
  if (sources.every((source) => hasScheme(source) || !URL.canParse(source, link))) return pair;
  const whole = sources.map((source) => (URL.canParse(source, link) ? new URL(source, link).href : source));
  return pair.replace(/=.*/, `=${encodeURIComponent(whole.join())}`);
}

/** Opens what a user has given as an address. A link to any viewer brings its view along. */
export function openPasted(session: Session, text: string): Promise<void> {
  const link = text.trim();
  if (!isViewerLink(link) || !URL.canParse(link)) return session.open([text]);
  const own = new URL(addressWith(session.link, [], fragmentIn(link)));
  own.search = [own.search.slice(1), ...viewPairsIn(link).map((pair) => anchored(pair, link))].join("&");
  session.onLeavePlace();
  return session.opener.follow(own.href);
}
