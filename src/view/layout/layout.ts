/** Where everything in a Scene lies in its world, whose unit is the first image's. */

import { type AxisPair, facing, turnTransform } from "../../model/facing.ts";
import {
  type Affine,
  chain,
  contains,
  IDENTITY,
  intersect,
  invert,
  mapRect,
  type Point,
  type Rect,
  scaling,
  sizeOf,
} from "../../model/geometry.ts";
import { hashText } from "../../model/hash.ts";
import { type Image, physicalBounds, pixelsToPhysical } from "../../model/image.ts";
import type { Arrangement, Group } from "../../model/scene.ts";
import { conversion } from "../../model/units.ts";
import { type Entry, KNOWN } from "../scene/entry.ts";
import type { Scene } from "../scene/scene.ts";
import type { LayoutOptions } from "../view.ts";
import {
  type Arranged,
  areApart,
  arrangeInGrid,
  arrangeInSpace,
  fitInto,
  galleryCell,
  galleryColumns,
  type Slot,
  withUnplacedBeside,
} from "./arrange.ts";
import { chosenIn, principalOf, shownMembers } from "./members.ts";
import { slotsNear } from "./slots-near.ts";

/** An entry in its place. */
export interface Site {
  entry: Entry;
  /** Its cell, or its own outline. Absent for a member of an overlay that is not read yet. */
  rect: Rect | undefined;
  /** From the entry's own physical coordinates; absent while it is unread. */
  transform: Affine | undefined;
  /** The entry's image, on the plane that is shown. */
  image: Image | undefined;
}

/** An image in its place. */
export interface Placed {
  entry: Entry;
  /** On the plane that is shown, whereas `entry.image` is as its file has it. */
  image: Image;
  /** From the image's pixel space. */
  toWorld: Affine;
  rect: Rect;
}

export function placedAt({ entry, transform, image }: Site): Placed | undefined {
  if (!image || !transform) return undefined;
  return {
    entry,
    image,
    toWorld: chain(pixelsToPhysical(image), transform),
    rect: mapRect(transform, physicalBounds(image)),
  };
}

/** One well far larger than the first does not make all the others tiny. */
const MOST_CELL_GROWTH = 6;

export class Layout {
  readonly scene: Scene;
  readonly options: LayoutOptions;
  /** The axes across and down, unless they are left to the files. */
  readonly plane: AxisPair | undefined;
  /** Equal for layouts with the same options and plane. */
  readonly key: number;
  readonly #fixedCell: Point | undefined;
  readonly #mixed = new WeakMap<Arranged, boolean>();
  readonly #cache = new WeakMap<Entry, { revision: number; arranged: Arranged }>();
  /** Each frame visits every member in view several times. A site holds for as long as what it was made from does. */
  readonly #sites = new WeakMap<Slot, { site: Site; above: Affine; node: unknown; revision: number; lead: unknown }>();

  /**
   * A plate's cells grow to fit the largest well read so far, which would move the wells under a camera.
   * So a camera carries the size that they had when it was set, and that is `fixedCell`.
   */
  constructor(scene: Scene, options: LayoutOptions, fixedCell?: Point, plane?: AxisPair | null) {
    this.scene = scene;
    this.options = options;
    this.plane = plane ?? undefined;
    this.key = hashText(JSON.stringify([options, this.plane]));
    this.#fixedCell = fixedCell;
  }

  /** An image on the plane that is shown. One that lacks those axes keeps its own. */
  turn(image: Image): Image {
    return (this.plane && facing(image, this.plane)) ?? image;
  }

  imageOf({ image }: Entry): Image | undefined {
    return image && this.turn(image);
  }

  /** The group that the layout options apply to, or the lone image. */
  get principal(): Entry {
    return principalOf(this.scene.root, this.options);
  }

  get bounds(): Rect | undefined {
    const bounds = this.scene.isReady ? this.#boundsOf(this.scene.root) : undefined;
    return bounds && mapRect(this.#rootTransform(), bounds);
  }

  /** The size of a plate's cells. */
  get cell(): Point | undefined {
    const { principal } = this;
    return this.scene.isReady && principal.group?.kind === "plate" ? this.arranged(principal).grid?.cell : undefined;
  }

  /** Whether the members of a group are drawn at different scales, so that no one scale bar holds for them. */
  hasMixedScales(entry: Entry): boolean {
    const arranged = this.arranged(entry);
    const { grid, slots } = arranged;
    const overflows = ({ entry: member }: Slot) =>
      this.#sizeOf(member)?.some((side, axis) => side > 1.001 * (grid?.cell[axis] ?? 0));
    const isMixed = this.#mixed.get(arranged) ?? (grid !== undefined && (grid.enlarge || slots.some(overflows)));
    this.#mixed.set(arranged, isMixed);
    return isMixed;
  }

  arrangementOf(entry: Entry): Arrangement | undefined {
    const { group } = entry;
    return group?.kind === "collection" && entry === this.principal
      ? (this.options.mode ?? group.arrangement)
      : group?.arrangement;
  }

  /** Visits, parents first, whatever meets the area. `visit` says whether to go on into that entry's members. */
  walk(area: Rect, visit: (site: Site) => boolean): void {
    const descend = (site: Site) => {
      if (!visit(site) || !site.transform || !site.entry.group) return;
      const arranged = this.arranged(site.entry);
      const { transform } = site;
      for (const slot of slotsNear(arranged.slots, transform, area)) {
        const child = this.#siteIn(arranged, slot, transform);
        if (!child.rect || intersect(child.rect, area)) descend(child);
      }
    };
    if (this.scene.isReady) descend(this.#rootSite());
  }

  /** Where an entry lies, unless the layout leaves it out. */
  locate(entry: Entry): Site | undefined {
    if (!entry.parent) return this.#rootSite();
    const above = this.locate(entry.parent)?.transform;
    const arranged = above && this.arranged(entry.parent);
    const slot = arranged?.slots.find((candidate) => candidate.entry === entry);
    return slot && above && arranged && this.#siteIn(arranged, slot, above);
  }

  /** Where the members of a group lie. */
  membersOf(entry: Entry): Site[] {
    const [above, arranged] = [this.locate(entry)?.transform, this.arranged(entry)];
    return above ? arranged.slots.map((slot) => this.#siteIn(arranged, slot, above)) : [];
  }

  /** The entries under a point, from the root to the topmost image. */
  sitesAt(point: Point, isHidden: (entry: Entry) => boolean = () => false): Site[] {
    const sites: Site[] = [];
    const [x, y] = point;
    const reach =
      1e-9 * Math.max(...sizeOf(this.bounds ?? { left: 0, top: 0, right: 1, bottom: 1 }), Math.abs(x), Math.abs(y));
    this.walk({ left: x - reach, top: y - reach, right: x + reach, bottom: y + reach }, (site) => {
      const inside = site.rect !== undefined && contains(site.rect, point) && !isHidden(site.entry);
      if (inside) sites.splice(site.entry.lineage.length - 1, Infinity, site);
      return inside;
    });
    return sites;
  }

  arranged(entry: Entry): Arranged {
    const cached = this.#cache.get(entry);
    if (cached?.revision === entry.revision) return cached.arranged;
    const arranged = entry.group
      ? this.#arrange(entry, entry.group, cached?.arranged)
      : { slots: [], bounds: undefined };
    this.#cache.set(entry, { revision: entry.revision, arranged });
    return arranged;
  }

  #rootSite(): Site {
    const { root } = this.scene;
    return { entry: root, rect: this.bounds, transform: this.#rootTransform(), image: this.imageOf(root) };
  }

  #rootTransform(): Affine {
    const [{ matrix }, image] = [this.options, this.scene.lead?.image];
    const applies = matrix && image && this.scene.isLone && this.turn(image) === image;
    return applies ? chain(invert(pixelsToPhysical(image)), matrix) : IDENTITY;
  }

  #siteIn(arranged: Arranged, slot: Slot, above: Affine): Site {
    const { node, revision } = slot.entry;
    const [known, lead] = [this.#sites.get(slot), this.scene.lead?.image];
    if (known?.above === above && known.node === node && known.revision === revision && known.lead === lead)
      return known.site;
    const site = this.#place(arranged, slot, above);
    this.#sites.set(slot, { site, above, node, revision, lead });
    return site;
  }

  #place({ grid }: Arranged, slot: Slot, above: Affine): Site {
    const { entry } = slot;
    const [bounds, image] = [this.#boundsOf(entry), this.imageOf(entry)];
    if ("cell" in slot) {
      const fitted = bounds && fitInto(bounds, slot.cell, grid?.enlarge ? Infinity : this.#unitOf(entry));
      return { entry, rect: mapRect(above, slot.cell), transform: fitted && chain(fitted, above), image };
    }
    const transform = chain(slot.transform, above);
    return { entry, rect: bounds && mapRect(transform, bounds), transform: entry.node && transform, image };
  }

  /** An image's coordinates are in its own unit, and a group's in the world's. */
  #unitOf(entry: Entry): number {
    const [image, lead] = [this.imageOf(entry), this.scene.lead && this.imageOf(this.scene.lead)];
    return image && lead ? conversion(image.axes[image.plane[0]]?.unit, lead.axes[lead.plane[0]]?.unit) : 1;
  }

  #boundsOf(entry: Entry): Rect | undefined {
    return entry.image ? physicalBounds(this.turn(entry.image)) : entry.group && this.arranged(entry).bounds;
  }

  #sizeOf(entry: Entry): Point | undefined {
    const bounds = this.#boundsOf(entry);
    const unit = this.#unitOf(entry);
    return bounds && sizeOf(mapRect(scaling(unit, unit), bounds));
  }

  #leadSize(): Point {
    return (this.scene.lead && this.#sizeOf(this.scene.lead)) ?? [1, 1];
  }

  #inSpace(members: Entry[]): Arranged {
    return arrangeInSpace(
      members.map((entry) => {
        const unit = this.#unitOf(entry);
        const { placement = IDENTITY, translate } = entry.member;
        const given = chain(placement, scaling(1, 1, translate));
        const own = entry.image ? turnTransform(given, entry.image, this.turn(entry.image)) : given;
        return { entry, transform: chain(own, scaling(unit, unit)), bounds: this.#boundsOf(entry) };
      }),
    );
  }

  #arrange(entry: Entry, group: Group, before: Arranged | undefined): Arranged {
    const arrangement = this.arrangementOf(entry);
    const isPrincipal = entry === this.principal;
    // A gallery's cells do not depend on what is read later, and there may be a great many of them.
    if (group.kind === "collection" && arrangement === "grid" && before?.slots.length && entry.known > KNOWN.guessed)
      return before;
    const members = shownMembers(entry, this.options, isPrincipal);
    if (arrangement === "single" || arrangement === "choice")
      return this.#arrangeChosen(chosenIn(entry, members, this.options));
    if (arrangement === "overlay") return this.#inSpace(members);
    if (group.kind === "well") return this.#arrangeWell(members);
    if (group.kind === "plate") return this.#arrangePlate(entry, members, isPrincipal);
    const cell = galleryCell(this.#leadSize());
    const ownCells = members.some(({ member }) => member.cell) && !(isPrincipal && this.options.sort);
    const columns =
      (isPrincipal ? this.options.columns : undefined) ?? (ownCells ? undefined : galleryColumns(members.length, cell));
    return arrangeInGrid(members, { cell, gap: [0.06, 0.17], enlarge: true, columns });
  }

  /** A member that cannot be read still gets a place, to be marked in. */
  #arrangeChosen(chosen: Entry[]): Arranged {
    return withUnplacedBeside(this.#inSpace(chosen), ({ failure }) => failure !== undefined, this.#leadSize());
  }

  #arrangeWell(fields: Entry[]): Arranged {
    const staged = this.#inSpace(fields);
    const rects = fields.flatMap((field) => this.#inSpace([field]).bounds ?? []);
    const cell = largest(rects.map(sizeOf)) ?? this.#leadSize();
    const isStaged = rects.length >= Math.min(2, fields.length) && areApart(rects);
    if (isStaged) return withUnplacedBeside(staged, (field) => this.#boundsOf(field) === undefined, cell);
    return arrangeInGrid(fields, {
      cell,
      gap: [0.02, 0.02],
      enlarge: false,
      columns: Math.ceil(Math.sqrt(fields.length)),
    });
  }

  #arrangePlate(plate: Entry, wells: Entry[], isPrincipal: boolean): Arranged {
    let cell = isPrincipal ? this.#fixedCell : undefined;
    if (!cell) {
      const first = (plate.template && this.#sizeOf(plate.template)) ?? this.#leadSize();
      const [width, height] = (isPrincipal && largest(wells.map((well) => this.#sizeOf(well) ?? first))) || first;
      cell = [Math.min(width, MOST_CELL_GROWTH * first[0]), Math.min(height, MOST_CELL_GROWTH * first[1])];
    }
    return arrangeInGrid(wells, { cell, gap: [0.07, 0.07], enlarge: false });
  }
}

function largest(sizes: Point[]): Point | undefined {
  return sizes.length > 0 ? sizes.reduce((a, b) => [Math.max(a[0], b[0]), Math.max(a[1], b[1])]) : undefined;
}
