/** What OME-XML says about images and plates, in any of its versions. Only code that loads on first use imports this. */

import { type Element, find, findAll, numberIn, parseXml } from "./xml.ts";

export type OmeAxis = "x" | "y" | "z" | "c" | "t";
export type OuterAxis = "z" | "c" | "t";

export interface Quantity {
  value: number;
  unit: string;
}

export interface OmeChannel {
  name?: string;
  /** `#rrggbb`. */
  color?: string;
  emission?: Quantity;
}

/** A run of planes in the pages of a file. */
export interface TiffData {
  first: Record<OuterAxis, number>;
  page: number;
  /** Infinite for as many as there are. */
  count: number;
  uuid?: string;
  fileName?: string;
}

/** A further axis that is folded into z, c or t, and runs faster than that. */
export interface Modulo {
  along: string;
  type: string;
  size: number;
  start?: number;
  step?: number;
  unit?: string;
}

export interface OmeImage {
  id: string;
  name: string;
  stageLabel?: string;
  /** From slowest to fastest. */
  order: OuterAxis[];
  /** c counts each sample of a pixel. */
  sizes: Record<OmeAxis, number>;
  steps: Partial<Record<OmeAxis, Quantity>>;
  /** In OME's words, such as "double". */
  type?: string;
  samples: number;
  channels: OmeChannel[];
  data: TiffData[];
  modulos: Modulo[];
  /** Of the stage. */
  position?: { x: Quantity; y: Quantity };
}

export interface OmeWell {
  row: number;
  column: number;
  fields: { image: string; acquisition?: string; position?: OmeImage["position"] }[];
}

export interface OmePlate {
  name?: string;
  rows: { count?: number; naming?: string };
  columns: { count?: number; naming?: string };
  wells: OmeWell[];
  acquisitions: { id: string; name?: string }[];
}

export interface Ome {
  uuid?: string;
  /** Given in place of all else by a file that holds only pixels. */
  metadataFile?: string;
  images: OmeImage[];
  plates: OmePlate[];
}

type Attributes = Element["attributes"];

function quantity(attributes: Attributes | undefined, name: string, usualUnit: string): Quantity | undefined {
  const value = numberIn(attributes?.[name]);
  return value === undefined ? undefined : { value, unit: attributes?.[`${name}Unit`] ?? usualUnit };
}

function positionIn(element: Element | undefined, prefix: string): OmeImage["position"] {
  const [x, y] = ["X", "Y"].map((axis) => quantity(element?.attributes, prefix + axis, "µm"));
  return x && y && { x, y };
}

function channelOf({ attributes }: Element): OmeChannel {
  // A signed 32-bit number with the bytes red, green, blue and alpha. Black would show nothing.
  const rgb = (numberIn(attributes.Color) ?? 0) >>> 8;
  return {
    name: attributes.Name?.trim() || attributes.Fluor?.trim() || undefined,
    color: rgb > 0 ? `#${rgb.toString(16).padStart(6, "0")}` : undefined,
    emission: quantity(attributes, "EmissionWavelength", "nm"),
  };
}

function tiffDataOf(element: Element): TiffData {
  const { FirstZ, FirstC, FirstT, IFD, PlaneCount, NumPlanes } = element.attributes;
  const file = find(element, "UUID");
  return {
    first: { z: numberIn(FirstZ) ?? 0, c: numberIn(FirstC) ?? 0, t: numberIn(FirstT) ?? 0 },
    page: numberIn(IFD) ?? 0,
    count: numberIn(PlaneCount ?? NumPlanes) ?? (IFD === undefined ? Infinity : 1),
    uuid: file?.text || undefined,
    fileName: file?.attributes.FileName || undefined,
  };
}

function modulosOf(annotation: Element | undefined): Modulo[] {
  return (find(annotation, "Value/Modulo")?.children ?? []).map(({ name, attributes, children }) => {
    const [start, end, step = 1] = [attributes.Start, attributes.End, attributes.Step].map(numberIn);
    const range = start !== undefined &&
      end !== undefined && { start, step, size: Math.round((end - start) / step) + 1 };
    return {
      along: name.slice(-1).toLowerCase(),
      type: attributes.Type ?? "other",
      unit: attributes.Unit,
      ...(range || { size: children.length }),
    };
  });
}

/** Writers that give no increment often give the time of each plane. */
function timeStepOf(pixels: Element | undefined, frames: number): Quantity | undefined {
  const increment = quantity(pixels?.attributes, "TimeIncrement", "s");
  if (increment?.value || frames < 2) return increment;
  const planes = findAll(pixels, "Plane").filter(
    ({ attributes }) => !Number(attributes.TheZ) && !Number(attributes.TheC),
  );
  const [first, last] = [0, frames - 1].map((t) =>
    quantity(planes.find(({ attributes }) => Number(attributes.TheT) === t)?.attributes, "DeltaT", "s"),
  );
  return first && last && { value: (last.value - first.value) / (frames - 1), unit: last.unit };
}

function imageOf(image: Element, annotations: Map<string | undefined, Element>): OmeImage {
  const pixels = find(image, "Pixels");
  const attributes = pixels?.attributes ?? {};
  const size = (axis: string) => numberIn(attributes[`Size${axis}`]) ?? 1;
  const step = (axis: string) => quantity(attributes, `PhysicalSize${axis}`, "µm");
  const speed = (axis: OuterAxis) => (attributes.DimensionOrder ?? "XYZCT").toLowerCase().indexOf(axis);
  const channels = findAll(pixels, "Channel");
  const label = find(image, "StageLabel");
  const references = [...findAll(image, "AnnotationRef"), ...findAll(pixels, "AnnotationRef")];
  return {
    id: image.attributes.ID ?? "",
    name: image.attributes.Name?.trim() ?? "",
    stageLabel: label?.attributes.Name?.trim() || undefined,
    order: (["t", "c", "z"] as const).toSorted((a, b) => speed(b) - speed(a)),
    sizes: { x: size("X"), y: size("Y"), z: size("Z"), c: size("C"), t: size("T") },
    steps: { x: step("X"), y: step("Y"), z: step("Z"), t: timeStepOf(pixels, size("T")) },
    type: attributes.Type ?? attributes.PixelType,
    samples: numberIn(channels[0]?.attributes.SamplesPerPixel) || 1,
    channels: channels.map(channelOf),
    data: findAll(pixels, "TiffData").map(tiffDataOf),
    modulos: references.flatMap((reference) => modulosOf(annotations.get(reference.attributes.ID))),
    position: positionIn(find(pixels, "Plane"), "Position") ?? positionIn(label, ""),
  };
}

function plateOf(plate: Element): OmePlate {
  const { Name, Rows, Columns, RowNamingConvention, ColumnNamingConvention } = plate.attributes;
  const acquisitions = findAll(plate, "PlateAcquisition");
  const acquisitionOf = new Map(
    acquisitions.flatMap((run, i) => findAll(run, "WellSampleRef").map(({ attributes }) => [attributes.ID, String(i)])),
  );
  return {
    name: Name?.trim() || undefined,
    rows: { count: numberIn(Rows), naming: RowNamingConvention },
    columns: { count: numberIn(Columns), naming: ColumnNamingConvention },
    acquisitions: acquisitions.map(({ attributes }, i) => ({
      id: String(i),
      name: attributes.Name?.trim() || undefined,
    })),
    wells: findAll(plate, "Well").map((well) => ({
      row: numberIn(well.attributes.Row) ?? 0,
      column: numberIn(well.attributes.Column) ?? 0,
      fields: findAll(well, "WellSample").map((sample) => ({
        image: find(sample, "ImageRef")?.attributes.ID ?? "",
        acquisition: acquisitionOf.get(sample.attributes.ID),
        position: positionIn(sample, "Position"),
      })),
    })),
  };
}

/** Throws if the text is not well-formed XML. `what` begins the message, as in "The OME-XML of a.ome.tif". */
export function parseOme(xml: string, what: string): Ome {
  const root = parseXml(xml, what);
  const annotations = new Map(
    findAll(root, "StructuredAnnotations/XMLAnnotation").map((each) => [each.attributes.ID, each]),
  );
  return {
    uuid: root.attributes.UUID,
    metadataFile: find(root, "BinaryOnly")?.attributes.MetadataFile,
    images: findAll(root, "Image").map((image) => imageOf(image, annotations)),
    plates: findAll(root, "Plate").map(plateOf),
  };
}
