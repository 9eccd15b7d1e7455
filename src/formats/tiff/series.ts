/** What a file's metadata makes of its pages, whichever program wrote it. */

import { product } from "../../model/numbers.ts";
import type { Problem } from "../../model/problem.ts";
import type { Group } from "../../model/scene.ts";
import { standardName } from "../../model/units.ts";
import type { DeclaredChannel } from "../channels.ts";
import type { ByteFile } from "../file/byte-file.ts";
import type { FileAxis } from "../file/image.ts";
import { namePlane, positionOf } from "../file/planes.ts";
import type { Chain } from "./chain.ts";
import type { Directory } from "./directory.ts";
import type { PageAxis } from "./layout.ts";

/** Where a plane lies. */
export interface Place {
  /** From the folder of the file that was opened; that file itself unless given. */
  path?: string;
  /** Its position in the chain. */
  page: number;
  /** For a plane that has no tags of its own: how many planes behind the page's pixels it lies. */
  behind?: number;
}

/** Planes are counted with the last dimension running fastest. One that was never recorded has no place. */
export type Locate = (plane: number) => Place | undefined;

export interface Dimension extends FileAxis {
  size: number;
}

export interface Series {
  name?: string;
  /** The axes along which pages follow each other. Those of length 1 are left out of the image. */
  dimensions: Dimension[];
  /** From fine to coarse. Where there is only one, the SubIFDs of its pages may hold more. */
  levels: Locate[];
  /** What is known of the axes within a page. The size of a pixel comes from the resolution tags unless given. */
  within?: Partial<Record<PageAxis, Partial<FileAxis>>>;
  channels?: DeclaredChannel[];
  /** What the metadata says of the pages, which they may contradict. */
  declared?: { width: number; height: number; dtype: string | undefined };
}

export interface Dataset {
  /** For the info panel. */
  format: string;
  series: Series[];
  /** How the series are grouped, unless it is as a plain list. */
  group?: Group;
  /** The groups within that, by the `part` of their addresses. */
  parts?: Map<string, Group>;
  warnings?: Problem[];
  /** The paths of the other files that hold its pages or its metadata. */
  files?: string[];
  /** Its metadata is the last thing in the file, which therefore is not cut short. */
  isWhole?: boolean;
  /** Metadata for the inspector, besides the tags. */
  documents?(file: ByteFile): Promise<{ name: string; text: string }[]>;
}

/** What is read of every file before its writer is known. */
export interface Opening {
  file: ByteFile;
  chain: Chain;
  first: Directory;
  descriptions: string[];
  /** Takes word of metadata that is recognised, but cannot be used. */
  warn(code: string, message: string): void;
}

/** One writer's way to give pages a meaning. It gives `undefined` for a file that is not of its kind. */
export type Dialect = (opening: Opening) => Promise<Dataset | undefined>;

/** Nothing for a step that is absent or impossible. */
export function calibration(step: number | undefined, unit: string | undefined): Pick<FileAxis, "step" | "unit"> {
  return step !== undefined && step > 0 && Number.isFinite(step) ? { step, unit: unit && standardName(unit) } : {};
}

export function planesIn(dimensions: Dimension[]): number {
  return product(dimensions.map(({ size }) => size));
}

export function firstPlane(dimensions: Dimension[], has: (plane: number) => unknown): number | undefined {
  for (let plane = 0, planes = planesIn(dimensions); plane < planes; plane++) if (has(plane)) return plane;
  return undefined;
}

export function planeName(dimensions: Dimension[], plane: number): string {
  return namePlane(dimensions, positionOf(dimensions, plane));
}

export function inPagesFrom(first: number): Locate {
  return (plane) => ({ page: first + plane });
}

export function behindPage(page: number): Locate {
  return (behind) => ({ page, behind });
}
