/** Why a link might not work for the people who get it, or might give them more than was meant. */

import { isLocal } from "../../stores/url.ts";
import { areCarried, countOf } from "../annotations/carried.ts";
import { isTableInLink, LONGEST_FRAGMENT } from "../plate-map/plate-map-source.ts";
import type { Session } from "../session.ts";
import { isSigned } from "./signed.ts";

const LOOPBACK = /^(localhost|.*\.localhost|127(\.\d+){3}|0\.0\.0\.0|\[::1?\])$/;
const PRIVATE =
  /^(10\.[\d.]+|192\.168\.[\d.]+|172\.(1[6-9]|2\d|3[01])\.[\d.]+|\[f[cde].*|[^.[]+|.*\.(local|internal|lan))$/;

export function cautionsFor(session: Session): string[] {
  const { scene, view } = session.state;
  const given = [...scene.sources, ...(view.table?.url ? [view.table.url] : [])];
  const urls = given.flatMap((source) => {
    try {
      return [session.resolve(source)];
    } catch {
      // A source that is no address has a problem of its own.
      return [];
    }
  });
  const hosts = urls.filter((url) => !isLocal(url)).map((url) => new URL(url).hostname);
  const { link } = session;
  const page = new URL(link).hostname;
  const isPrivate = (host: string) => PRIVATE.test(host) && !LOOPBACK.test(host);
  const isDataHere = hosts.some((host) => LOOPBACK.test(host));
  const cautions: [applies: boolean, text: string][] = [
    [
      urls.some(isLocal),
      "The data is in local files on this computer, and is not in the link. Whoever opens the link is asked to drop the same files.",
    ],
    [
      isDataHere,
      "The data is served by this computer (localhost), so the link works only here. To share it, put the data online.",
    ],
    [
      !isDataHere && LOOPBACK.test(page),
      "The viewer is served by this computer (localhost), so the link works only here. Others can paste it into a viewer of their own.",
    ],
    [
      [...hosts, page].some(isPrivate),
      "An address in the link is on a private network, so it works only for those inside it.",
    ],
    [
      given.some(isSigned),
      "The link carries a signed URL. Whoever has it can read the data, and it stops working when the signature expires.",
    ],
    [
      urls.some((url) => session.connection.hasAccessTo(url)),
      "Your credentials are not in the link. Whoever opens it needs their own.",
    ],
    [
      !isTableInLink(view),
      "The dropped table is too large for the link, which keeps only its filter. To share the table, put it online and link it.",
    ],
    [
      !areCarried(view.annotations),
      "The annotations are too many for a link or a saved view, and are left out. Save them as GeoJSON under Measure, and send that file too.",
    ],
    [
      countOf(view.annotations) > 0 && link.length > LONGEST_FRAGMENT,
      `With its annotations the link has ${link.length.toLocaleString("en")} characters, and mail and chat programs may cut it short. Save the view as a file, and send that.`,
    ],
  ];
  return cautions.flatMap(([applies, text]) => (applies ? [text] : []));
}
