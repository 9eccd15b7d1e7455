import type { Image } from "../../model/image.ts";
import { nth, product, range } from "../../model/numbers.ts";
import { DATA_TYPES, type DataType } from "../../model/pixels.ts";
import { type Problem, ViewerError, warning } from "../../model/problem.ts";
import type { ByteFile } from "../file/byte-file.ts";
import { colorOfWavelength, type FileAxis, makeImage } from "../file/image.ts";
import { fileReader } from "../file/reader.ts";
import { fetchStrip, missingPlanes, stripLevel } from "../file/strips.ts";
import { stridesOf } from "../file/values.ts";
import { type Header, readHeader } from "./header.ts";
import { MODES, NIBBLES } from "./modes.ts";
import { HEADER_BYTES } from "./signs.ts";

type SizedAxis = FileAxis & { size: number };
type DeltaVision = Extract<Header, { kind: "DeltaVision" }>;

/** The order of the sections, slowest axis first, by the header's number for it. */
const SEQUENCES = ["ctz", "tzc", "tcz"];
/** The first floats of each section's part of a DeltaVision extended header. */
const SECTION_FIELDS =
  "photosensor seconds stageX stageY stageZ minimum maximum mean exposure neutralDensity excitation emission".split(
    " ",
  );
const MOST_SECTIONS_LISTED = 2000;

/** The 2014 standard made bytes signed. Before it they were mostly not, and IMOD has a flag for it. */
function byteType(header: Header): DataType {
  if (header.kind === "DeltaVision") return "uint8";
  const { imodFlags, minimum, maximum, version } = header;
  if (imodFlags !== undefined) return imodFlags & 1 ? "int8" : "uint8";
  if (minimum < maximum && (minimum < 0 || maximum > 127)) return minimum < 0 ? "int8" : "uint8";
  return version >= 20140 && version < 30000 ? "int8" : "uint8";
}

async function sectionFloats(file: ByteFile, header: DeltaVision, section: number): Promise<number[]> {
  const { integersPerSection: integers, floatsPerSection: floats, extendedHeaderBytes, littleEndian } = header;
  const start = 4 * (section * (integers + floats) + integers);
  const length = 4 * Math.min(floats, SECTION_FIELDS.length);
  if (integers < 0 || start + length > extendedHeaderBytes || !file.holds(HEADER_BYTES + start, length)) return [];
  const view = await file.view(HEADER_BYTES + start, length, "the extended header");
  return range(length / 4).map((i) => Number(view.getFloat32(4 * i, littleEndian).toPrecision(7)));
}

async function deltaVisionAxes(file: ByteFile, header: DeltaVision, warnings: Problem[]): Promise<SizedAxis[]> {
  const { size, cell, sequence } = header;
  let [c, t] = [Math.max(1, header.channels), Math.max(1, header.timePoints)];
  if (size[2] % (c * t) !== 0) {
    const claim = `${c} channels and ${t} time points, which do not divide its ${size[2]} sections`;
    warnings.push(warning("contradiction", `${file.name} gives ${claim}. They are shown as one stack.`));
    [c, t] = [1, 1];
  }
  const space = (name: string, i: number, length: number) => ({ name, size: length, step: cell[i], unit: "µm" });
  const axes: SizedAxis[] = [...(SEQUENCES[sequence] ?? "ctz")].map((name) =>
    name === "z" ? space("z", 2, size[2] / c / t) : { name, size: name === "c" ? c : t },
  );
  const time = axes.findIndex(({ name }) => name === "t");
  if (t > 1) {
    const last = (t - 1) * nth(stridesOf(axes.map((axis) => axis.size)), time);
    const [from = 0, to = 0] = await Promise.all([0, last].map(async (i) => (await sectionFloats(file, header, i))[1]));
    if (to > from) axes[time] = { name: "t", size: t, step: (to - from) / (t - 1), unit: "s" };
  }
  return [...axes, space("y", 1, size[1]), space("x", 0, size[0])];
}

function mrcAxes({ size, sampling, cell, axisOrder, spaceGroup }: Header): SizedAxis[] {
  const order = `${axisOrder.toSorted()}` === "1,2,3" ? axisOrder : [1, 2, 3];
  const space = (name: string, i: number, length = nth(size, i)): SizedAxis => {
    const along = nth(order, i) - 1;
    return { name, size: length, step: Math.abs(nth(cell, along) / nth(sampling, along)), unit: "Å" };
  };
  const depth = sampling[2];
  const isStackOfVolumes = spaceGroup >= 401 && spaceGroup <= 630 && depth > 0 && size[2] % depth === 0;
  const sections = isStackOfVolumes ? [{ name: "t", size: size[2] / depth }, space("z", 2, depth)] : [space("z", 2)];
  return [...sections.filter((axis) => axis.size !== 1), space("y", 1), space("x", 0)];
}

async function describe(file: ByteFile, header: Header, warnings: Problem[]): Promise<Image> {
  const { kind, mode, littleEndian, extendedHeaderBytes } = header;
  const pixel = MODES[mode];
  if (!pixel) {
    throw new ViewerError("unsupported", `${file.name} has pixel mode ${mode}, which this viewer cannot read.`, {
      advice: "Convert it to 16-bit integers or 32-bit floats, as with IMOD's newstack -mode 2.",
    });
  }
  if (extendedHeaderBytes < 0) throw file.damaged("its extended header has a negative length");
  const dtype = mode === 0 ? byteType(header) : pixel.dtype;
  const planar = header.kind === "MRC" ? mrcAxes(header) : await deltaVisionAxes(file, header, warnings);
  const axes = pixel.within ? [...planar, pixel.within] : planar;
  const shape = axes.map(({ size }) => size);
  const rows = planar.length - 2;
  const valueBytes = mode === NIBBLES ? 0.5 : DATA_TYPES[dtype].bytes;
  const rowBytes = Math.ceil(product(shape.slice(rows + 1)) * valueBytes);
  const strides = [...stridesOf(shape.slice(0, rows + 1), rowBytes), ...stridesOf(shape.slice(rows + 1), valueBytes)];
  const offset = HEADER_BYTES + extendedHeaderBytes;
  const level = stripLevel({ path: "", shape, dtype, rows, offset, strides, littleEndian });
  const wavelengths = header.kind === "DeltaVision" ? header.wavelengths.slice(0, Math.max(1, header.channels)) : [];
  const image = makeImage(file, {
    reader: "mrc",
    format: kind,
    axes,
    levels: [{ ...level, storage: { ...level.storage, nibbles: mode === NIBBLES } }],
    channels: wavelengths.map((nanometres) =>
      nanometres > 0 ? { name: `${nanometres} nm`, color: colorOfWavelength(nanometres) } : {},
    ),
  });
  warnings.push(...missingPlanes(file, nth(image.levels, 0), axes));
  return image;
}

export const reader = fileReader<Header>("mrc", {
  index: async ({ head }) => readHeader(head),
  async open(file, header) {
    const warnings: Problem[] = [];
    return { node: { kind: "image", image: await describe(file, header, warnings) }, warnings };
  },
  async documents(file, header) {
    const lines = Object.entries(header).flatMap(([name, value]) =>
      name === "labels" || value === undefined ? [] : `${name} = ${[value].flat().join(", ")}`,
    );
    const own = { name: "Header", text: [...lines, ...header.labels].join("\n") };
    if (header.kind === "MRC") return [own];
    const listed = range(Math.min(header.size[2], MOST_SECTIONS_LISTED));
    const sections = await Promise.all(listed.map((section) => sectionFloats(file, header, section)));
    const text = sections
      .flatMap((floats, section) => floats.map((value, i) => `section ${section} ${SECTION_FIELDS[i]} = ${value}`))
      .join("\n");
    return text ? [own, { name: "Extended header", text }] : [own];
  },
  fetchChunk: (file, _, level, coords) => fetchStrip(file, level, coords),
});
