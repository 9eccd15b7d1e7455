/** The names, colours and display limits that LAS gives to channels. */

import { COLORS } from "../../model/color.ts";
import { isFloat } from "../../model/pixels.ts";
import type { DeclaredChannel } from "../channels.ts";
import { type Element, find, findAll, numberIn, textAt } from "../xml.ts";
import type { StoredChannel } from "./layout.ts";

const LUTS = new Map(Object.entries({ ...COLORS, gray: COLORS.white, grey: COLORS.white }));

export function attachmentOf(image: Element, name: string): Element | undefined {
  return findAll(image, "Attachment").find(({ attributes }) => attributes.Name === name);
}

/** A confocal scan has a channel for each active detector, which is named after its dye where one was chosen. */
function detectorNames(scan: Element, fallback: Element | undefined): string[] {
  const bands = [...findAll(scan, "Spectro/MultiBand"), ...findAll(fallback, "Spectro/MultiBand")];
  return findAll(scan, "DetectorList/Detector")
    .filter(({ attributes }) => attributes.IsActive === "1")
    .map(({ attributes: { Channel, Name = "" } }) => {
      return bands.find(({ attributes }) => attributes.Channel === Channel)?.attributes.DyeName || Name;
    });
}

/** The settings do not say which channel they made, so they are believed only if they account for every one. */
function namesFromSettings(image: Element, count: number): string[] {
  const settings = attachmentOf(image, "HardwareSetting");
  const scan = find(settings, "ATLConfocalSettingDefinition");
  const sequence = findAll(settings, "LDM_Block_Sequential/LDM_Block_Sequential_List/ATLConfocalSettingDefinition");
  const cubes = findAll(settings, "ATLCameraSettingDefinition/WideFieldChannelConfigurator/WideFieldChannelInfo");
  const candidates = [
    sequence.flatMap((step) => detectorNames(step, scan)),
    scan ? detectorNames(scan, undefined) : [],
    cubes.map(({ attributes }) => attributes.UserDefName || attributes.FluoCubeName || ""),
  ];
  return candidates.find((names) => names.length === count) ?? [];
}

/** LAS leaves the limits at the whole range until someone sets them. Those at or near that are better measured. */
function limitsOf(scaling: Element | undefined, most: number): DeclaredChannel {
  const { BlackValue, WhiteValue, Automatic } = scaling?.attributes ?? {};
  const [black, white] = [numberIn(BlackValue) ?? 0, numberIn(WhiteValue) ?? 1];
  const isChosen = Automatic !== "1" && black < white && white - black < 0.9;
  return isChosen ? { low: Math.round(black * most), high: Math.round(white * most) } : {};
}

export function declaredChannels(image: Element, channels: StoredChannel[]): DeclaredChannel[] {
  const names = namesFromSettings(image, channels.length);
  const scalings = findAll(attachmentOf(image, "ViewerScaling"), "ChannelScalingInfo");
  return channels.map(({ description, listed, dtype, bits }, c) => {
    const { LUTName = "", NameOfMeasuredQuantity } = description.attributes;
    const dye = findAll(description, "ChannelProperty").find((property) => textAt(property, "Key") === "DyeName");
    const name = textAt(dye, "Value") || NameOfMeasuredQuantity || names[c];
    const most = 2 ** bits - 1;
    return {
      name: name?.replace(/^Leica\//, "") || undefined,
      color: LUTS.get(LUTName.toLowerCase()),
      ...(!isFloat(dtype) && { bounds: [0, most], ...limitsOf(scalings[listed], most) }),
    };
  });
}
