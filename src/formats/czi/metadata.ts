/** What ZEN's XML says about sizes, channels and scenes. */

import { COLORS, parseColor } from "../../model/color.ts";
import { range } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType } from "../../model/pixels.ts";
import type { DeclaredChannel } from "../channels.ts";
import { colorOfWavelength } from "../file/image.ts";
import { evenStep } from "../file/planes.ts";
import { type Element, find, findAll, numberIn, textAt } from "../xml.ts";

const IMAGE = "Metadata/Information/Image";

function numberAt(element: Element | undefined, path: string): number | undefined {
  return numberIn(textAt(element, path));
}

/** Colours are written as #aarrggbb, or without the alpha. */
function colorOf(channel: Element | undefined, display: Element | undefined): string | undefined {
  if (textAt(display, "ColorMode") === "None") return COLORS.white;
  const color = parseColor((textAt(display, "Color") ?? textAt(channel, "Color") ?? "").slice(-6));
  return color && color !== "#000000" ? color : colorOfWavelength(numberAt(channel, "EmissionWavelength") ?? 0);
}

/** Limits are shares of the type's range. Those that ZEN would set anew, or that span all the camera's bits, are measured. */
function contrastOf(display: Element | undefined, dtype: DataType | undefined, cameraBits?: number): DeclaredChannel {
  const exponent = numberAt(display, "Gamma") ?? 1;
  const gamma = exponent > 0 ? exponent : undefined;
  if (dtype !== "uint8" && dtype !== "uint16") return { gamma };
  const [, most] = DATA_TYPES[dtype].range;
  const bits = numberAt(display, "BitCountRange") ?? cameraBits ?? 16;
  const top = Math.min(most, 2 ** Math.max(8, bits) - 1);
  const [low, high] = [
    Math.round((numberAt(display, "Low") ?? 0) * most),
    Math.round((numberAt(display, "High") ?? 1) * most),
  ];
  const isChosen = textAt(display, "IsAutoApplyEnabled") !== "true" && low < high && (low > 0 || high < top);
  return { gamma, ...(isChosen && { low, high }) };
}

export class Metadata {
  readonly #root: Element | undefined;

  constructor(root: Element | undefined) {
    this.#root = root;
  }

  size(axis: string): number | undefined {
    return numberAt(this.#root, `${IMAGE}/Size${axis.toUpperCase()}`);
  }

  /** In micrometres. */
  pixelSize(axis: string): number | undefined {
    const distances = findAll(this.#root, "Metadata/Scaling/Items/Distance");
    const metres = numberAt(
      distances.find(({ attributes }) => attributes.Id === axis.toUpperCase()),
      "Value",
    );
    return metres ? Math.abs(metres) * 1e6 : undefined;
  }

  /** In seconds. */
  get timeStep(): number | undefined {
    const positions = find(this.#root, `${IMAGE}/Dimensions/T/Positions`);
    const offsets = textAt(positions, "List/Offsets")?.split(/\s+/).map(Number) ?? [];
    return evenStep(offsets) ?? (numberAt(positions, "Interval/Increment") || undefined);
  }

  /** By their index. That of a scene in a plate begins with its well. */
  get sceneNames(): Map<number | undefined, string> {
    const scenes = findAll(this.#root, `${IMAGE}/Dimensions/S/Scenes/Scene`);
    return new Map(
      scenes.map((scene) => {
        const parts = new Set([find(scene, "Shape")?.attributes.Name, scene.attributes.Name]);
        return [numberIn(scene.attributes.Index), [...parts].filter(Boolean).join(" ")];
      }),
    );
  }

  /** `count` of them from `first` on. A part cut from a larger file may list only its own, or all. */
  channels(first: number, count: number, dtypes: Map<number, DataType>): DeclaredChannel[] {
    const acquired = findAll(this.#root, `${IMAGE}/Dimensions/Channels/Channel`);
    const displayed = findAll(this.#root, "Metadata/DisplaySetting/Channels/Channel");
    const listed = Math.max(acquired.length, displayed.length);
    const skipped = first >= 0 && first + count <= listed ? first : 0;
    return range(Math.min(count, listed)).map((c) => {
      const channel = acquired[skipped + c];
      const id = channel?.attributes.Id;
      const display = displayed.find(({ attributes }) => id && attributes.Id === id) ?? displayed[skipped + c];
      return {
        name:
          display?.attributes.Name ||
          channel?.attributes.Name ||
          textAt(display, "DyeName") ||
          textAt(channel, "Fluor"),
        color: colorOf(channel, display),
        visible: textAt(display, "IsSelected") === "false" ? false : undefined,
        ...contrastOf(display, dtypes.get(first + c), numberAt(this.#root, `${IMAGE}/ComponentBitCount`)),
      };
    });
  }
}
