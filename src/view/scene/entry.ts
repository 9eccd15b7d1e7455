import type { Image } from "../../model/image.ts";
import type { Problem } from "../../model/problem.ts";
import type { Group, Member, SceneNode } from "../../model/scene.ts";

/** How much is known of an entry. Each includes the ones before it. */
export const KNOWN = { nothing: 0, guessed: 1, glanced: 2, fully: 3 } as const;
export type Known = (typeof KNOWN)[keyof typeof KNOWN];

function join(parent: string, child: string): string {
  return parent === "" || /^\w+:\/\//.test(child) ? child : child === "" ? parent : `${parent}/${child}`;
}

/** The node that would be found at `to`, were it just like this one at `from`. */
function transplant(node: SceneNode, from: string, to: string): SceneNode {
  const [oldPath = "", newPath = ""] = [from, to].map((url) => url.replace(/\?.*/, ""));
  const move = (url: string) => (url.startsWith(oldPath) ? newPath + url.slice(oldPath.length) : url);
  const moved = <T extends Pick<Member, "address">>(holder: T): T => ({
    ...holder,
    address: { ...holder.address, url: move(holder.address.url) },
  });
  if (node.kind === "image") {
    return {
      kind: "image",
      image: { ...node.image, url: move(node.image.url) },
      labels: node.labels && moved(node.labels),
    };
  }
  const members = node.members.map((member) => ({
    ...moved(member),
    node: member.node && transplant(member.node, from, to),
  }));
  return { ...node, members };
}

/** A place in the Scene's tree, with what is known of it so far. */
export class Entry {
  readonly parent: Entry | undefined;
  member: Member;
  readonly source: number;
  /** The path from the source, as the API gives it. Two entries share one if a file lists an image twice. */
  readonly id: string;
  /** Unique in the scene, and how the View refers to it. The same as `id` in all ordinary cases. */
  readonly key: string;
  failure: Problem | undefined;
  /** Count changes to this entry and to all beneath it; the second counts those to the labels of its images. */
  revision = 0;
  labelRevision = 0;
  /** Set on a guessed entry that turned out not to exist. */
  isDropped = false;
  /** The member that the others are guessed to be like. */
  template: Entry | undefined;
  #node: SceneNode | undefined;
  #known: Known = KNOWN.nothing;
  #children: Entry[] | undefined;
  #labelGroup: Entry | undefined;
  #annotators: Map<string, Entry[]> | undefined;

  constructor(member: Member, parent?: Entry, segment = "", source = parent?.source ?? 0) {
    this.parent = parent;
    this.member = member;
    this.source = source;
    this.id = join(parent?.id ?? "", member.path);
    this.key = parent?.key ? `${parent.key}/${segment}` : segment;
    if (member.node) this.#hold(member.node, parent?.known === KNOWN.guessed ? KNOWN.guessed : KNOWN.fully);
  }

  /** The entry that this one probably resembles: its group's template, or its counterpart in that template. */
  get like(): Entry | undefined {
    const { parent } = this;
    const like = parent?.template ?? parent?.like?.children[parent.children.indexOf(this)];
    return like === this ? undefined : like;
  }

  get node(): SceneNode | undefined {
    if (!this.#node && !this.failure) {
      const like = this.parent?.template || this.parent?.known === KNOWN.guessed ? this.like : undefined;
      if (like?.node)
        this.#hold(transplant(like.node, like.member.address.url, this.member.address.url), KNOWN.guessed);
    }
    return this.#node;
  }

  get known(): Known {
    return this.node || this.failure ? this.#known : KNOWN.nothing;
  }

  get image(): Image | undefined {
    return this.node?.kind === "image" ? this.node.image : undefined;
  }

  get group(): Group | undefined {
    return this.node?.kind === "image" ? undefined : this.node;
  }

  get name(): string {
    return this.member.name || (this.image ?? this.group)?.name || this.member.path;
  }

  get children(): Entry[] {
    if (!this.group) return [];
    this.#children ??= this.#entriesFor(this.group.members, []);
    return this.#children;
  }

  /** The list of an image's labels, which has to be read to find out whether there are any. */
  get labelGroup(): Entry | undefined {
    const labels = this.node?.kind === "image" ? this.node.labels : undefined;
    if (labels) this.#labelGroup ??= new Entry({ ...labels, name: "" }, this, labels.path);
    return labels && this.#labelGroup;
  }

  /** The label images of an image, as far as they are known: its own, and siblings that annotate it. */
  get labels(): Entry[] {
    const siblings = this.parent ? this.parent.#annotatorsOf(this.member.path) : [];
    return [...(this.labelGroup?.children ?? []), ...(siblings ?? [])];
  }

  /** The image that a label image is drawn over. */
  get annotated(): Entry | undefined {
    const { parent, member } = this;
    if (parent?.parent?.image) return parent.parent;
    return member.labelFor && parent?.children.find((sibling) => member.labelFor?.includes(sibling.member.path));
  }

  /** From the root down to this entry. */
  get lineage(): Entry[] {
    return [...(this.parent?.lineage ?? []), this];
  }

  /** Takes what was read in place of what was guessed. The revision advances only if they differ. */
  learn(node: SceneNode, known: Known): void {
    const before = this.#node;
    if (before?.kind === "image" && node.kind === "image" && looksAlike(before.image, node.image)) {
      // Keeping the guess keeps its levels shared with those of all other fields.
      this.#hold({ ...node, image: { ...before.image, name: node.image.name } }, known);
      return;
    }
    this.#hold(node, known);
    if (this.#children)
      this.#replaceChildren(node.kind === "image" ? [] : this.#entriesFor(node.members, this.#children));
    const same = before && before.kind !== "image" && node.kind !== "image" && sameJson(before.members, node.members);
    if (!same) this.#touch();
  }

  fail(problem: Problem): void {
    this.failure = problem;
    this.#hold(undefined, KNOWN.fully);
    this.#replaceChildren(undefined);
    this.#touch();
  }

  /** Forgets a failure, so that the entry is read again. */
  retry(): void {
    this.failure = undefined;
    this.#known = KNOWN.nothing;
    this.#touch();
  }

  #hold(node: SceneNode | undefined, known: Known): void {
    this.#node = node;
    this.#known = known;
  }

  #touch(): void {
    let aboveLabels = false;
    for (const entry of this.lineage.reverse()) {
      aboveLabels ||= entry !== this && entry.#labelGroup !== undefined;
      if (aboveLabels) entry.labelRevision++;
      else entry.revision++;
    }
  }

  #replaceChildren(children: Entry[] | undefined): void {
    const kept = new Set(children);
    for (const child of this.#children ?? []) child.isDropped = !kept.has(child);
    this.#children = children;
    this.#annotators = undefined;
  }

  #annotatorsOf(path: string): Entry[] | undefined {
    if (!this.#annotators) {
      this.#annotators = new Map();
      for (const child of this.children) {
        for (const target of child.member.labelFor ?? [])
          this.#annotators.set(target, [...(this.#annotators.get(target) ?? []), child]);
      }
    }
    return this.#annotators.get(path);
  }

  #entriesFor(members: Member[], earlier: Entry[]): Entry[] {
    const reusable = new Map(earlier.map((entry) => [entry.member.path, entry]));
    const segments = new Set<string>();
    return members.map((member, position) => {
      const plain = member.path || member.name;
      const segment = plain === "" || segments.has(plain) ? `${plain}~${position}` : plain;
      segments.add(segment);
      const entry = segment === plain ? reusable.get(member.path) : undefined;
      return entry ? Object.assign(entry, { member }) : new Entry(member, this, segment);
    });
  }

  /** A root above several sources. It adds nothing to their ids. */
  static above(sources: Member[], group: Omit<Group, "members">): Entry {
    const root = new Entry({ path: "", name: "", address: { url: "" }, node: { ...group, members: sources } });
    root.#children = sources.map((member, source) => new Entry(member, root, String(source), source));
    return root;
  }
}

function sameJson(a: unknown, b: unknown): boolean {
  const text = (value: unknown) => JSON.stringify(value, (_, part) => (typeof part === "bigint" ? `${part}` : part));
  return text(a) === text(b);
}

function looksAlike(a: Image, b: Image): boolean {
  return sameJson({ ...a, name: "" }, { ...b, name: "" });
}
