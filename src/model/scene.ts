/** What readers find: images, and groups whose members are read when they are needed. */

import type { Affine, Point } from "./geometry.ts";
import type { FormatName, Image } from "./image.ts";
import type { Problem } from "./problem.ts";

export interface Address {
  url: string;
  /** One of several things at that URL, in the reader's own terms. */
  part?: string;
  /** Anything else that the reader wants back, such as where consolidated metadata lies. */
  context?: unknown;
  /** The reader that made this address, and so understands it. Without one, the content decides. */
  listedBy?: FormatName;
}

export type Blend = "normal" | "additive";

export interface Member {
  /** What it adds to the id of its images. Empty for a grouping that has no path of its own. */
  path: string;
  name: string;
  address: Address;
  /** Given when the group's own metadata already says all there is to read. */
  node?: SceneNode;
  /** It holds labels, whether or not its own metadata says so. */
  role?: "labels";
  /** The paths of the siblings that it annotates. It is drawn over them, and takes no place of its own. */
  labelFor?: string[];
  /** Its place in a grid. Members may share a cell. */
  cell?: readonly [row: number, column: number];
  /** The id of one of the group's, or its plate's, acquisitions. */
  acquisition?: string;
  /** Its offset in the group's space, in its own physical units. */
  translate?: Point;
  /** From its physical space to the group's, both in its own unit. It is applied before `translate`. */
  placement?: Affine;
  /** Overrides the image's own display settings. */
  rendering?: { visible?: boolean; color?: string; opacity?: number; blend?: Blend };
  properties?: Record<string, string>;
}

/** `choice` is for alternatives, such as two pyramids of one image, of which exactly one is shown. */
export type Arrangement = "grid" | "overlay" | "single" | "choice";

export interface Group {
  /** `labels` lists the label images of one image. */
  kind: "plate" | "well" | "collection" | "labels";
  name: string;
  /** The format and its version, for the info panel. */
  format: string;
  members: Member[];
  arrangement: Arrangement;
  /** The headings of the grid that `Member.cell` refers to. */
  rows?: string[];
  columns?: string[];
  /** Members may be drawn on the guess that they are like the first. */
  alike?: boolean;
  /** Members are meant to be compared, so they share their display settings. */
  comparable?: boolean;
  acquisitions?: { id: string; name: string }[];
  /** Named selections of members, by path. */
  subsets?: { name: string; paths: string[] }[];
  properties?: Record<string, string>;
}

/**
 * Where the tiles of a mosaic lie. Either they follow each other on an axis of the image, each with its top left
 * corner at so many level-0 pixels; or the reader has stitched them itself, and opens them as a group at `apart`.
 */
export type Tiling = { axis: string; corners: Point[] } | { apart: Address };

export interface ImageNode {
  kind: "image";
  image: Image;
  /** Where to look for its labels. Opening that gives a group, which is empty if there are none. */
  labels?: Pick<Member, "path" | "address">;
  tiles?: Tiling;
}

export type SceneNode = ImageNode | Group;

/** A group above the source, which the user may go up to. */
export interface Ancestor {
  url: string;
  name: string;
  kind: Group["kind"];
}

export interface Opened {
  node: SceneNode;
  warnings: Problem[];
  /** Only the coarsest level was read; the others are taken from the image that it was said to be like. */
  glanced?: boolean;
  /** The addresses of all the files that belong to it, if it is spread over several. */
  files?: string[];
  /** It is a mosaic, which `Reading.tiles` shows in either of two ways. */
  isMosaic?: boolean;
  /** The coordinate systems that it can be shown in, where there is a choice, and the one that it is in. */
  systems?: { names: string[]; shown: string };
}

/** The fields of the View that decide how sources are read, so that changing one means reading them again. */
export interface Reading {
  /** One of `Opened.systems`. A name that the node does not know is ignored. */
  system?: string;
  /** The readers to try, in order, in place of choosing by content. */
  reader?: string[];
  /** The sources are the planes of one image along this axis, whatever their names. */
  stack?: "c";
  /** The tiles of a mosaic are stitched unless this says otherwise. */
  tiles?: "stitched" | "apart";
  /** Which axis of a bare array holds its channels. */
  channelAxis?: number;
  /** The title of an image whose display settings give none. */
  name?: string;
}

/** How to read an address. */
export interface OpenRequest extends Address, Reading {
  /** An image that this one probably resembles, which lets the reader save requests. */
  like?: Image;
}
