/** Sorts several files into wholes: sets that a format ties together, stacks by name, and files on their own. */

import { nth } from "../../model/numbers.ts";
import type { Address, Member, Opened, OpenRequest, Reading } from "../../model/scene.ts";
import { naturalOrder } from "../../model/text.ts";
import { isLocal, joinUrl, lastSegment, showUrl } from "../../stores/url.ts";
import { failedAsAbsent } from "../absence.ts";
import type { Shelf } from "../reader.ts";
import { formatsSuggestedBy, suggestsZarr } from "../table.ts";
import { type Stack, stacksAmong } from "./names.ts";
import { addressOfSeveral, collectionOf, memberAt } from "./stack.ts";

/** What lies beside images on a disk, and is swept up with them. */
const SIDECAR = /^\.|\.(txt|xml|json|ya?ml|csv|tsv|log|ini|db|md|nd|htd|pdf|xlsx?|docx?|py|ijm)$/i;

const isCompanion = (url: string) => /\.companion\.ome$/i.test(showUrl(url));

/** Leaves one file of each set. Once a file proves to stand alone, the rest of its kind are taken to as well. */
async function onePerSet(shelf: Shelf, urls: string[], reading: Reading): Promise<{ sets: string[]; rest: string[] }> {
  const left = new Map(urls.map((url) => [showUrl(url), url]));
  const [sets, loneKinds]: [string[], Set<string>] = [[], new Set()];
  for (const url of [...urls.filter(isCompanion), ...urls]) {
    const kind = lastSegment(url).replace(/^.*?((\.ome)?\.\w+)?$/, "$1");
    if (!left.has(showUrl(url)) || loneKinds.has(kind) || formatsSuggestedBy(url).length === 0) continue;
    const { files = [] } = (await shelf.openAsStored({ ...reading, url }).catch(failedAsAbsent)) ?? {};
    const others = files.map(showUrl).filter((file) => file !== showUrl(url) && left.has(file));
    if (others.length === 0) loneKinds.add(kind);
    else sets.push(url);
    for (const file of others.length > 0 ? [showUrl(url), ...others] : []) left.delete(file);
  }
  const kept = new Set(left.keys());
  return { sets, rest: urls.filter((url) => kept.has(showUrl(url))) };
}

function memberOf(stack: Stack): Member {
  return { path: "", name: stack.name, address: addressOfSeveral({ stack }) };
}

async function wholesAmong(shelf: Shelf, urls: string[], reading: Reading): Promise<Member[]> {
  const { sets, rest } = await onePerSet(shelf, urls, reading);
  return [...sets, ...stacksAmong(rest)].map((whole) =>
    typeof whole === "string" ? memberAt(whole) : memberOf(whole),
  );
}

export async function joinSources(shelf: Shelf, urls: string[], reading: Reading): Promise<Address | undefined> {
  if (reading.stack) {
    const labels = urls.map((url) => lastSegment(url).replace(/(\.ome)?\.\w+$/, ""));
    return addressOfSeveral({ stack: { name: labels.join(", "), axes: [{ name: reading.stack, labels }], urls } });
  }
  const images = urls.filter((url) => !isLocal(url) || !SIDECAR.test(lastSegment(url)));
  if (images.length === 0 || images.some(suggestsZarr)) return undefined;
  const members = await wholesAmong(shelf, images, reading);
  if (members.length === urls.length) return undefined;
  const { address } = members.find((member) => member.address.listedBy) ?? {};
  // Files that do not fit together after all, or that prove to be Zarr, stay sources of their own.
  const isInDoubt = members.length === 1 || !images.some((url) => formatsSuggestedBy(url).length > 0);
  if (address && isInDoubt && (await shelf.open({ ...reading, ...address })).node.kind !== "image") return undefined;
  return members.length === 1 ? nth(members, 0).address : addressOfSeveral({ members });
}

/** Gives `undefined` for a folder with nothing in it that might be an image. */
export async function openFolder(shelf: Shelf, request: OpenRequest, listed: string[]): Promise<Opened | undefined> {
  const names = listed.filter((name) => !SIDECAR.test(name)).sort(naturalOrder);
  const urlsOf = (some: string[]) => some.map((name) => joinUrl(request.url, name));
  const folders = urlsOf(names.filter((name) => name.endsWith("/")));
  const files = urlsOf(names.filter((name) => !name.endsWith("/")));
  const named = files.filter((url) => formatsSuggestedBy(url).length > 0 || suggestsZarr(url));
  const wholes = await wholesAmong(shelf, named.length > 0 ? named : files, request);
  const members = [...wholes, ...folders.map(memberAt)];
  const [first] = members;
  if (members.length === 1 && first) return shelf.open({ ...request, ...first.address });
  return first && { node: collectionOf(lastSegment(request.url), members), warnings: [] };
}
