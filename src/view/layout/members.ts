/** Which members of a group the View's layout options let through, and in what order. */

import { naturalOrder } from "../../model/text.ts";
import type { Entry } from "../scene/entry.ts";
import type { LayoutOptions } from "../view.ts";

/** The one member shown by a group that shows one at a time, as a list so that an empty group needs no special case. */
export function chosenIn(group: Entry, members: Entry[], { chosen }: LayoutOptions): Entry[] {
  const key = chosen?.[group.key];
  const member = (key === undefined ? undefined : members.find((entry) => entry.key === key)) ?? members[0];
  return member ? [member] : [];
}

/** The first entry that is not merely a choice among alternatives. */
export function principalOf(root: Entry, options: LayoutOptions): Entry {
  const [chosen] = root.group?.arrangement === "choice" ? chosenIn(root, root.children, options) : [];
  return chosen ? principalOf(chosen, options) : root;
}

export function matchesSearch({ name, id, member }: Entry, search: string): boolean {
  const text = [name, id, ...Object.values(member.properties ?? {})].join("\n").toLowerCase();
  return search
    .toLowerCase()
    .split(/\s+/)
    .every((word) => text.includes(word));
}

function narrowFields(fields: Entry[], { acquisition, orAnyAcquisition, field }: LayoutOptions): Entry[] {
  const matching = fields.filter(({ member }) => member.acquisition === acquisition);
  const acquired = acquisition === undefined || (orAnyAcquisition && matching.length === 0) ? fields : matching;
  return field === undefined ? acquired : acquired.slice(field, field + 1);
}

function sortedBy(members: Entry[], sort: string): Entry[] {
  const valueFor = ({ member }: Entry) =>
    sort === "name" ? member.name || member.path : (member.properties?.[sort] ?? "");
  return members.toSorted((a, b) => {
    const [first, second] = [valueFor(a), valueFor(b)];
    const difference = first === "" || second === "" ? Number.NaN : Number(first) - Number(second);
    return Number.isNaN(difference) ? naturalOrder(first, second) : difference;
  });
}

/** Fields are narrowed in every well; the other options apply to the principal group alone. */
export function shownMembers(entry: Entry, options: LayoutOptions, isPrincipal: boolean): Entry[] {
  let members = entry.children.filter(({ member }) => !member.labelFor);
  if (entry.group?.kind === "well") return narrowFields(members, options);
  if (!isPrincipal) return members;
  const { search, sort, order, only } = options;
  if (only) {
    const keys = new Set(only);
    members = members.filter(({ key }) => keys.has(key));
  }
  const subset = entry.group?.subsets?.find(({ name }) => name === options.subset);
  if (subset) {
    const paths = new Set(subset.paths);
    members = members.filter(({ member }) => paths.has(member.path));
  }
  if (search) members = members.filter((member) => matchesSearch(member, search));
  if (sort) members = sortedBy(members, sort);
  if (order && (options.mode ?? entry.group?.arrangement) === "overlay") {
    const ranks = new Map(order.map((key, rank) => [key, rank]));
    members = members.toSorted((a, b) => (ranks.get(a.key) ?? -1) - (ranks.get(b.key) ?? -1));
  }
  return members;
}
