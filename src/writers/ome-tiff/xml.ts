/** The OME-XML of an export, in the schema of 2016. */

import { nth, range } from "../../model/numbers.ts";
import type { CutAxis } from "../cutout.ts";
import { type ExportPlan, unravel } from "../writer.ts";
import { omeUnitOf } from "./units.ts";

type Attributes = Record<string, string | number | undefined>;

const SCHEMA = "http://www.openmicroscopy.org/Schemas/OME/2016-06";
const TYPES: Record<string, string> = { float32: "float", float64: "double" };

/** XML cannot hold control characters, not even as references. */
function escapeText(text: string): string {
  return text
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, " ")
    .replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function element(name: string, attributes: Attributes, content = ""): string {
  const pairs = Object.entries(attributes).map(([key, value]) =>
    value === undefined ? "" : ` ${key}="${escapeText(String(value))}"`,
  );
  return `<${name}${pairs.join("")}${content ? `>${content}</${name}>` : "/>"}`;
}

/** Those of x, y, z and t whose units can be written. */
function measuredAxes({ outer, cutout: { across, down } }: ExportPlan): CutAxis[] {
  const axes = [{ ...across, name: "x" }, { ...down, name: "y" }, ...outer.filter(({ name }) => name !== "c")];
  return axes.filter((axis) => omeUnitOf(axis) !== undefined);
}

function quantity(key: string, value: number, axis: CutAxis): Attributes {
  return { [key]: value, [`${key}Unit`]: omeUnitOf(axis) };
}

function stepOf(axis: CutAxis): Attributes {
  const { name, scale } = axis;
  if (omeUnitOf(axis) === "pixel" && scale === 1) return {};
  return quantity(name === "t" ? "TimeIncrement" : `PhysicalSize${name.toUpperCase()}`, Math.abs(scale), axis);
}

/** The words that the names of a channel's red and green start with. */
function sharedName([red = [], green = []]: string[][]): string | undefined {
  const end = red.findIndex((word, i) => word !== green[i]);
  return red.slice(0, end < 0 ? undefined : end).join(" ") || undefined;
}

function channelsOf({ outer, samples, cutout }: ExportPlan): string[] {
  const count = outer.find(({ name }) => name === "c")?.size ?? 1;
  const each = cutout.channels.length / count;
  return range(count).map((i) => {
    const own = cutout.channels.slice(i * each, (i + 1) * each);
    const channel = nth(own, 0);
    // A signed 32-bit number with the bytes red, green, blue and alpha.
    const Color = samples ? undefined : (Number.parseInt(channel.color.slice(1), 16) << 8) | 0xff;
    return element("Channel", {
      ID: `Channel:0:${i}`,
      Name: each === 1 ? channel.name : sharedName(own.map(({ name }) => name.split(" "))),
      SamplesPerPixel: samples?.size ?? 1,
      Color,
    });
  });
}

/** OME-XML has no origin but the position of each plane, which is here that of the centre of its first pixel. */
function planesOf(plan: ExportPlan): string[] {
  const axes = measuredAxes(plan);
  if (axes.every(({ translation }) => translation === 0)) return [];
  const sizes = plan.outer.map(({ size }) => size);
  return range(plan.planes).map((plane) => {
    const index = new Map(unravel(plane, sizes).map((at, i) => [nth(plan.outer, i).name, at]));
    const at = (name: string) => index.get(name) ?? 0;
    const positions = axes.map((axis) => {
      const { name, scale, translation } = axis;
      return quantity(name === "t" ? "DeltaT" : `Position${name.toUpperCase()}`, translation + scale * at(name), axis);
    });
    return element("Plane", Object.assign({ TheZ: at("z"), TheT: at("t"), TheC: at("c") }, ...positions));
  });
}

export function omeXmlOf(plan: ExportPlan): string {
  const { outer, samples, dtype, cutout, planes, notes } = plan;
  const size = (wanted: string) => outer.find(({ name }) => name === wanted)?.size ?? 1;
  const layout = {
    ID: "Pixels:0",
    DimensionOrder: "XYZCT",
    Type: TYPES[dtype] ?? dtype,
    SizeX: cutout.across.size,
    SizeY: cutout.down.size,
    SizeZ: size("z"),
    SizeC: size("c") * (samples?.size ?? 1),
    SizeT: size("t"),
    Interleaved: String(samples !== undefined),
    BigEndian: "false",
  };
  const parts = [...channelsOf(plan), element("TiffData", { IFD: 0, PlaneCount: planes }), ...planesOf(plan)];
  const pixels = element("Pixels", Object.assign(layout, ...measuredAxes(plan).map(stepOf)), parts.join(""));
  const description = notes.length > 0 ? element("Description", {}, escapeText(notes.join(" "))) : "";
  const root = {
    xmlns: SCHEMA,
    "xmlns:xsi": "http://www.w3.org/2001/XMLSchema-instance",
    "xsi:schemaLocation": `${SCHEMA} ${SCHEMA}/ome.xsd`,
    Creator: "Coverslip",
  };
  const image = element("Image", { ID: "Image:0", Name: cutout.name }, description + pixels);
  return `<?xml version="1.0" encoding="UTF-8"?>${element("OME", root, image)}`;
}
