/** All that the metadata of an ND2 file says about its images, checked against the frames that it has. */

import { viewOf } from "../../codecs/codec.ts";
import { nth, range } from "../../model/numbers.ts";
import { messageOf, type Problem, ViewerError, warning } from "../../model/problem.ts";
import { count } from "../../model/text.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { evenStep, namePlane, nameSome, positionOf } from "../file/planes.ts";
import { stridesOf } from "../file/values.ts";
import { type Components, componentsOf } from "./channels.ts";
import { declaredLayout, type FrameLayout, inferredLayout } from "./frame.ts";
import { frameCount, type Loop, loopsOf } from "./loops.ts";
import { contentOf, readSections, type Sections } from "./sections.ts";
import { type Fields, numberAt, parseVariant } from "./variant.ts";

export interface Experiment {
  format: string;
  sections: Sections;
  layout: FrameLayout;
  components: Components;
  /** Those that run more than once. */
  loops: Loop[];
  picture: Fields;
  /** In micrometres. */
  pixelSize?: number;
  warnings: Problem[];
}

/** The name of a section in version 3, which version 2 has without the "LV". */
export async function variantOf(file: ByteFile, sections: Sections, name: string): Promise<Fields | undefined> {
  const bytes = await contentOf(file, sections, sections.named.has(name) ? name : name.replace("LV", ""));
  return (
    bytes &&
    parseVariant(bytes).catch((cause: unknown) => {
      throw file.damaged(`its section ${name} cannot be read (${messageOf(cause)})`, cause);
    })
  );
}

/** For what the pixels can be shown without. */
function damageAsAbsent(error: unknown): undefined {
  if (error instanceof ViewerError && ["invalid-file", "truncated"].includes(error.code)) return undefined;
  throw error;
}

/** A time-lapse of no set length is counted only when it ends, and without any loop there is nothing but time to go by. */
function coverFrames(loops: Loop[], { frames, recovered }: Sections): Loop[] {
  const [outermost = { name: "t", size: 1 }, ...inner] = loops;
  if (loops.length > 0 && !(recovered && outermost.name === "t")) return loops;
  return [{ ...outermost, size: Math.max(outermost.size, Math.ceil(frames.size / frameCount(inner))) }, ...inner];
}

/** The times at which frames were taken, if they are even, outrank the period that was asked for. */
function timed(loops: Loop[], milliseconds: Uint8Array | undefined): Loop[] {
  if (!milliseconds || milliseconds.length < 8 * frameCount(loops)) return loops;
  const [view, strides] = [
    viewOf(milliseconds),
    stridesOf(
      loops.map(({ size }) => size),
      8,
    ),
  ];
  return loops.map((loop, i) => {
    if (loop.name !== "t") return loop;
    const seconds = range(loop.size).map((t) => view.getFloat64(t * nth(strides, i), true) / 1000);
    return { ...loop, unit: "second", step: evenStep(seconds) ?? loop.step };
  });
}

function frameWarnings(file: ByteFile, loops: Loop[], { frames, recovered }: Sections): Problem[] {
  const planned = frameCount(loops);
  const held = [...frames.keys()].filter((number) => number < planned).length;
  if (frames.size > held) {
    const counts = `has ${count(frames.size, "frame")}, but its loops account for ${planned.toLocaleString("en")}`;
    return [warning("contradiction", `${file.name} ${counts}. The rest are not shown, and the axes may be wrong.`)];
  }
  if (held === planned) return [];
  const nameOf = (number: number) => namePlane(loops, positionOf(loops, number));
  const missing = range(Math.min(planned, held + 4)).filter((number) => !frames.has(number));
  const which =
    missing[0] === held
      ? `Those from ${nameOf(held)} on are missing`
      : `Missing: ${nameSome(missing.map(nameOf), planned - held)}`;
  const cause = recovered ? "is cut short" : "was not acquired to the end";
  return [warning("truncated", `${file.name} ${cause}, and holds ${held} of ${count(planned, "frame")}. ${which}.`)];
}

export async function readExperiment(file: ByteFile): Promise<Experiment> {
  const sections = await readSections(file);
  const [attributes, plan, picture = new Map(), luts = new Map(), times] = await Promise.all([
    variantOf(file, sections, "ImageAttributesLV"),
    variantOf(file, sections, "ImageMetadataLV"),
    variantOf(file, sections, "ImageMetadataSeqLV|0"),
    variantOf(file, sections, "CustomDataVar|LUTDataV1_0").catch(damageAsAbsent),
    contentOf(file, sections, "CustomData|AcqTimesCache").catch(damageAsAbsent),
  ]);
  const layout = attributes ? declaredLayout(file, attributes) : await inferredLayout(file, sections, picture);
  if (!layout || sections.frames.size === 0) {
    const lost = sections.frames.size === 0 ? "holds no whole frame" : "has lost the width and height of its frames";
    if (!sections.recovered) throw file.damaged(`it ${lost}`);
    throw new ViewerError("truncated", `${file.name} is cut short, and ${lost}.`, { advice: "Copy it again." });
  }
  const declared = plan ? loopsOf(plan) : [];
  if (!declared.every(({ size }) => Number.isSafeInteger(size) && size > 0))
    throw file.damaged("a loop has no valid count");
  const loops = timed(
    coverFrames(declared, sections).filter(({ size }) => size > 1),
    times,
  );
  const components = componentsOf(picture, luts, layout);
  const warnings = frameWarnings(file, loops, sections);
  if (!attributes) {
    const size = `${layout.width} × ${layout.height} pixels of ${layout.dtype}`;
    warnings.push(
      warning(
        "inferred-size",
        `${file.name} has lost its end, which gives the size of its frames. From their content they are taken to be ${size}.`,
      ),
    );
  }
  if (!components.agree) {
    const fault = `The channels that ${file.name} lists do not add up to the ${layout.components} in its frames`;
    warnings.push(warning("contradiction", `${fault}, so their names and colours are not used.`));
  }
  const calibration = (numberAt(picture, "bCalibrated") && numberAt(picture, "dCalibration")) || 0;
  const version = /Ver(\d\.\d)/.exec(String.fromCharCode(...file.head.subarray(48, 56)))?.[1];
  const format = version ? `Nikon ND2, version ${version}` : "Nikon ND2";
  return {
    format,
    sections,
    layout,
    components,
    loops,
    picture,
    pixelSize: calibration > 0 ? calibration : undefined,
    warnings,
  };
}
