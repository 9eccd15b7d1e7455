import { planeAxes } from "../../model/facing.ts";
import { type FreeAxis, freeAxes, type Image, type Index, openingIndex, ZARR } from "../../model/image.ts";
import { LIMITS } from "../../model/limits.ts";
import { nth, spread } from "../../model/numbers.ts";
import { type Problem, toProblem, ViewerError } from "../../model/problem.ts";
import type { Member, Opened, Reading } from "../../model/scene.ts";
import { showUrl } from "../../stores/url.ts";
import type { Loader } from "../../workers/loader.ts";
import { eachLimited, PRIORITY } from "../../workers/queue/demand.ts";
import { type ChannelSet, channelSetId } from "../channels/channel-sets.ts";
import { Entry, KNOWN, type Known } from "./entry.ts";
import { beneath, firstImageIn, rootOf } from "./tree.ts";

/** A wish to know an entry better. */
export interface Need {
  entry: Entry;
  known: Known;
  priority: number;
}

const READS_AT_ONCE = 24;
/** How many members of a group are tried in search of one that opens. */
const LEAD_ATTEMPTS = 64;
/** How many members stand for a whole plate when contrast is measured. */
const SAMPLE_SIZE = 8;

/** The axes that an image's file has across and down, shifted to where its group puts it. */
export function placedAxesOf({ image, member }: Entry): FreeAxis[] {
  const axes = image ? planeAxes(image) : [];
  return axes.map((axis, i) => ({ ...axis, translation: axis.translation + (member.translate?.[i] ?? 0) }));
}

/** What is open: a tree of entries whose metadata is read as it is needed. */
export class Scene {
  readonly sources: string[];
  /** Until the scene is ready it may still be replaced, if the sources prove to be parts of one whole. */
  root: Entry;
  /**
   * Resolves when there is enough to lay the scene out. That is not reported as a change, so that whoever waits for it
   * can set a camera first. It does not reject: a failure is one of the problems.
   */
  readonly ready: Promise<void>;
  isReady = false;
  readonly reading: Reading;
  /** The coordinate systems that the first source offers. */
  systems: Opened["systems"];
  /** The first image. The View's `channels` and its opening plane are this one's. */
  lead: Entry | undefined;
  /** Members spread across a plate, or a collection whose images share their limits, which stand for all of it. */
  sample: Entry[] = [];
  /** The axes with a slider, each as long as in the deepest image seen. */
  readonly axes = new Map<string, FreeAxis>();
  /** The same for the axes that the files have across and down, which get sliders on other planes. */
  readonly planeAxes = new Map<string, FreeAxis>();
  readonly openingIndex: Index = {};
  readonly channelSets = new Map<string, ChannelSet>();
  /** The first label image found under each name, of those that lie over an image. */
  readonly labelKinds = new Map<string, Image>();
  hasStandaloneLabels = false;
  hasMosaic = false;

  readonly #loader: Loader;
  readonly #onChange: () => void;
  readonly #underWay = new Map<Entry, Promise<void>>();
  readonly #problems = new Map<Entry, Problem[]>();
  #needs: Need[] = [];
  #members = 0;
  readonly #calls = new Set<{ cancel(): void }>();
  #isClosed = false;
  #isJoined = false;

  constructor(loader: Loader, sources: string[], base: string, onChange: () => void, reading: Reading) {
    this.reading = reading;
    this.#loader = loader;
    this.#onChange = onChange;
    this.sources = sources;
    this.root = rootOf(sources, base);
    this.ready = this.#prepare();
  }

  /** One entry for each source, or one for all if they are joined. */
  get tops(): Entry[] {
    return this.sources.length === 1 || this.#isJoined ? [this.root] : this.root.children;
  }

  /** Whether it shows one image, rather than a plate or a collection. */
  get isLone(): boolean {
    const { root, lead } = this;
    return root.image !== undefined || (root.group?.arrangement === "choice" && lead?.parent === root);
  }

  get problems(): Problem[] {
    return [...new Set([...this.tops.flatMap(({ failure }) => failure ?? []), ...[...this.#problems.values()].flat()])];
  }

  /** Reads that are under way or waiting. */
  get backlog(): number {
    return this.#underWay.size + this.#needs.length;
  }

  /** Replaces the list of entries to read in the background. */
  want(needs: Need[]): void {
    this.#needs = needs.toSorted((a, b) => b.priority - a.priority);
    this.#serveNeeds();
  }

  /** Reads an entry unless that much is known of it. Failure is recorded on the entry. */
  async read(entry: Entry, known: Known = KNOWN.fully, priority: number = PRIORITY.metadata): Promise<void> {
    while (entry.known < known) {
      // A guessed field is checked with its well, whose list of fields may differ.
      const { lineage } = entry;
      if (lineage.some(({ isDropped }) => isDropped)) return;
      const unit = lineage.find((above) => above.known === KNOWN.guessed) ?? entry;
      let reading = this.#underWay.get(unit);
      if (!reading) {
        reading = this.#read(unit, known, priority).finally(() => {
          this.#underWay.delete(unit);
          this.#serveNeeds();
          this.#onChange();
        });
        this.#underWay.set(unit, reading);
      }
      await reading;
    }
  }

  /** Reads everything at and beneath an entry, and lists its images in order. */
  async readAll(entry: Entry = this.root): Promise<Entry[]> {
    await this.ready;
    for (let layer = [entry]; layer.length > 0; layer = layer.flatMap(beneath)) {
      await eachLimited(layer, READS_AT_ONCE, (member) => this.read(member, KNOWN.fully, PRIORITY.check));
    }
    const imagesIn = (member: Entry): Entry[] => [
      ...(member.image ? [member] : []),
      ...beneath(member).flatMap(imagesIn),
    ];
    return imagesIn(entry);
  }

  /** The entry with this id, reading only what lies on the way to it. */
  async find(source: number, id: string): Promise<Entry> {
    await this.ready;
    const search = async (entry: Entry): Promise<Entry | undefined> => {
      await this.read(entry);
      if (entry.id === id && (entry.image || entry.failure)) return entry;
      for (const child of beneath(entry)) {
        const leads = child.id === "" || id === child.id || id.startsWith(`${child.id}/`) || /^\w+:\/\//.test(id);
        const found = leads && (await search(child));
        if (found) return found;
      }
      return entry.id === id ? entry : undefined;
    };
    const top = this.tops[source];
    const entry = top && (await search(top));
    if (entry?.failure) throw new ViewerError(entry.failure.code, entry.failure.message);
    if (entry) return entry;
    throw new ViewerError("unknown-image", `Source ${source} has no image "${id}".`, {
      advice: "describe() lists the images, and says why a source did not open.",
    });
  }

  /** Stops all reading, and lets go of whoever waits for it. */
  close(): void {
    this.#isClosed = true;
    this.#needs = [];
    for (const call of this.#calls) call.cancel();
  }

  /** Has the members that failed read again. */
  retry(): void {
    this.#loader.call("forgetDocuments", undefined).result.catch(() => {});
    const failed = [...this.#problems.keys()].filter(({ failure }) => failure);
    for (const entry of failed) {
      entry.retry();
      this.#problems.delete(entry);
    }
    for (const entry of failed) void this.read(entry, KNOWN.glanced, PRIORITY.check);
  }

  async #prepare(): Promise<void> {
    if (this.sources.length > 1) await this.#join();
    const leads = await Promise.all(this.tops.map((top) => this.#findLead(top)));
    const { root } = this;
    // Sources that are groups cannot lie on top of each other, and files that do not belong together should not.
    const areApart = this.tops.some(({ group }) => group) || !this.tops.some(({ image }) => image?.reader === ZARR);
    if (root.group && this.tops.length > 1 && areApart) root.group.arrangement = "grid";
    this.lead = leads.find(Boolean);
    this.isReady = true;
    const register = (entry: Entry): void => {
      if (entry.known < KNOWN.glanced) return;
      this.#register(entry);
      entry.children.forEach(register);
    };
    register(root);
    const isSampled = root.template || (root.group?.kind === "collection" && root.group.comparable);
    this.sample = isSampled ? spread(root.children.length, SAMPLE_SIZE).map((i) => nth(root.children, i)) : [];
  }

  async #join(): Promise<void> {
    const urls = this.tops.map(({ member }) => member.address.url);
    if (urls.includes("")) return;
    const request = { urls, reading: this.reading };
    const address = await this.#unlessClosed(() => this.#loader.call("join", request, PRIORITY.metadata)).catch(
      () => undefined,
    );
    if (!address) return;
    this.root = new Entry({ path: "", name: "", address });
    this.#isJoined = true;
  }

  /** Reads down to the first image that opens, and makes the way to it the template of each group it passes. */
  async #findLead(entry: Entry): Promise<Entry | undefined> {
    await this.read(entry);
    if (entry.image) return entry;
    const members = entry.children.filter(({ member }) => !member.labelFor);
    const candidates = [
      ...members.slice(0, 8),
      ...spread(members.length, LEAD_ATTEMPTS).flatMap((i) => (i < 8 ? [] : nth(members, i))),
    ];
    for (const [attempt, child] of candidates.entries()) {
      if (attempt % 8 === 1) for (const other of candidates.slice(attempt, attempt + 8)) void this.read(other);
      const lead = await this.#findLead(child);
      if (!lead) continue;
      if (entry.group?.alike) entry.template = child;
      return lead;
    }
    return undefined;
  }

  #serveNeeds(): void {
    while (this.#underWay.size < READS_AT_ONCE) {
      const need = this.#needs.pop();
      if (!need) return;
      void this.read(need.entry, need.known, need.priority);
    }
  }

  /**
   * A well is read with its fields and changes at one stroke, since their stage positions only make sense together.
   * A list of labels is read with its images too.
   */
  async #read(entry: Entry, known: Known, priority: number): Promise<void> {
    const hint = known < KNOWN.fully && entry.like ? firstImageIn(entry.like)?.image : undefined;
    const outcome = await this.#open(entry, entry.member, hint, priority);
    const well =
      "node" in outcome && (outcome.node.kind === "well" || outcome.node.kind === "labels") ? outcome.node : undefined;
    const hintFor = ({ name }: Member) =>
      well?.kind === "labels" && known < KNOWN.fully ? this.labelKinds.get(name) : hint;
    const fields = await Promise.all(
      well?.members.map((member) => this.#open(entry, member, hintFor(member), priority)) ?? [],
    );
    this.#record(entry, outcome);
    for (const [i, field] of fields.entries()) {
      const child = entry.children[i];
      if (child) this.#record(child, field);
    }
    if (entry.group?.alike && entry.known === KNOWN.fully && this.isReady && !entry.template)
      await this.#findLead(entry);
  }

  async #open(entry: Entry, { address, node }: Member, like: Image | undefined, priority: number) {
    try {
      if (node) return { node, warnings: [] } satisfies Opened;
      this.#checkNesting(entry);
      const opened = await this.#unlessClosed(() =>
        this.#loader.call("open", { ...this.reading, ...address, like }, priority),
      );
      if (opened.node.kind !== "image") this.#count(opened.node.members.length);
      return opened;
    } catch (error) {
      return toProblem(error);
    }
  }

  #unlessClosed<T>(begin: () => { result: Promise<T>; cancel(): void }): Promise<T> {
    return new Promise((resolve, reject) => {
      const giveUp = () =>
        reject(new ViewerError("closed", "Another source was opened before this one had been read."));
      if (this.#isClosed) return giveUp();
      const { result, cancel } = begin();
      const call = { cancel: () => [cancel(), giveUp()] };
      this.#calls.add(call);
      result.then(resolve, reject).finally(() => this.#calls.delete(call));
    });
  }

  #checkNesting(entry: Entry): void {
    const { url, part } = entry.member.address;
    const above = entry.lineage.slice(0, -1).filter(({ member }) => !member.node);
    if (above.some(({ member }) => member.address.url === url && member.address.part === part)) {
      throw new ViewerError("cycle", `${showUrl(url)} contains itself, so the cycle is cut here.`, {
        advice: "Remove the member that points back to it.",
      });
    }
    if (above.length > LIMITS.collectionDepth) {
      throw new ViewerError("limit", `Collections are nested deeper than the limit of ${LIMITS.collectionDepth}.`);
    }
  }

  #count(members: number): void {
    this.#members += members;
    if (this.#members > LIMITS.images) {
      throw new ViewerError(
        "limit",
        `The source holds more than the limit of ${LIMITS.images.toLocaleString("en")} images.`,
      );
    }
  }

  #record(entry: Entry, outcome: Opened | Problem): void {
    const named = (problem: Problem) =>
      entry.id ? { ...problem, message: `${entry.id}: ${problem.message}` } : problem;
    if ("node" in outcome) {
      entry.learn(outcome.node, outcome.glanced ? KNOWN.glanced : KNOWN.fully);
      if (outcome.warnings.length > 0) this.#problems.set(entry, outcome.warnings.map(named));
      this.hasMosaic ||= outcome.isMosaic === true;
      if (!this.isReady) this.systems ??= outcome.systems;
      else this.#register(entry);
    } else {
      const failure = named(outcome);
      entry.fail(failure);
      this.#problems.set(entry, [failure]);
    }
  }

  #register(entry: Entry): void {
    const { image } = entry;
    if (!image) return;
    if (entry.annotated) {
      if (!this.labelKinds.has(entry.name)) this.labelKinds.set(entry.name, image);
      return;
    }
    this.lead ??= entry;
    this.hasStandaloneLabels ||= image.role === "labels";
    const opening = openingIndex(image);
    for (const axis of freeAxes(image)) {
      const known = this.axes.get(axis.name);
      if (!known || known.size === 1) this.openingIndex[axis.name] = opening[axis.name] ?? 0;
      if (!known || axis.size > known.size) this.axes.set(axis.name, axis);
    }
    for (const axis of placedAxesOf(entry)) {
      if (axis.size > (this.planeAxes.get(axis.name)?.size ?? 0)) this.planeAxes.set(axis.name, axis);
    }
    const id = channelSetId(image);
    if (image.role === "intensity" && !this.channelSets.has(id)) this.channelSets.set(id, { id, entry, image });
  }
}
