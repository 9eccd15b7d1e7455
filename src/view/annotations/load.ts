/** Adding the annotations in a GeoJSON file to those of the View. */

import { baseLevel, type Image, pixelBounds } from "../../model/image.ts";
import { LIMITS, MIB } from "../../model/limits.ts";
import { messageOf, warning } from "../../model/problem.ts";
import { boundsOf } from "../../model/shapes.ts";
import { count, decodeText } from "../../model/text.ts";
import { collect } from "../../stores/collect.ts";
import { quoteUnsafeNumbers } from "../../stores/json-text.ts";
import { centralImage } from "../navigation/navigation.ts";
import type { Entry } from "../scene/entry.ts";
import type { Scene } from "../scene/scene.ts";
import type { Session } from "../session.ts";
import type { Annotation } from "../view.ts";
import { areCarried } from "./carried.ts";
import { readGeoJson } from "./geojson-read.ts";
import { addAnnotations, entryWith, goToAnnotation, itemsOf, turnedFor } from "./items.ts";
import { shownAnnotations } from "./sheets.ts";

const CODE = "annotations";

async function bytesIn(file: File): Promise<Uint8Array> {
  const magic = new Uint8Array(await file.slice(0, 2).arrayBuffer()).join();
  if (magic === "80,75") throw new Error("it is a zip. Unpack it first");
  const stream = magic === "31,139" ? file.stream().pipeThrough(new DecompressionStream("gzip")) : file.stream();
  const bytes = await collect(stream, LIMITS.metadataBytes);
  if (bytes.length > LIMITS.metadataBytes)
    throw new Error(`it is larger than the limit of ${LIMITS.metadataBytes / MIB} MiB`);
  return bytes;
}

/** UTF-16 is known by its zero bytes. Any other code page can only be guessed at. */
function isUnicode(bytes: Uint8Array): boolean {
  return bytes.includes(0) || !new TextDecoder().decode(bytes).includes("\ufffd");
}

function jsonIn(bytes: Uint8Array, name: string): unknown {
  const text = quoteUnsafeNumbers(decodeText(bytes), name).trim();
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new Error(`it is not valid JSON (${messageOf(error)})`);
  }
}

/** Whether any of it is on a plane that the image has, and within its edges. */
function meets(annotation: Annotation, stored: Image): boolean {
  const image = turnedFor(annotation, stored);
  if (!image) return false;
  const [own, whole] = [boundsOf(annotation), pixelBounds(image)];
  const sizeOn = (axis: string) => baseLevel(image).shape[image.axes.findIndex(({ name }) => name === axis)] ?? 1;
  const isInside = own.right >= 0 && own.bottom >= 0 && own.left <= whole.right && own.top <= whole.bottom;
  return isInside && Object.entries(annotation.index ?? {}).every(([axis, at]) => at < sizeOn(axis));
}

function signatureOf({ kind, points, holes, parts, name, class: group, image, plane, index = {} }: Annotation): string {
  return JSON.stringify([kind, points, holes, parts, name, group, image, plane, index]);
}

/** Each goes to the image that it names, or else `here`. Those of several images cannot all be meant for this one. */
async function place(scene: Scene, annotations: Annotation[], here: Entry) {
  const named = [...new Set(annotations.flatMap(({ image }) => image ?? []))];
  const found = await Promise.all(named.map((key) => entryWith(scene, key).catch(() => undefined)));
  const homes = new Map<string | undefined, Entry | undefined>(named.map((key, i) => [key, found[i]]));
  const goesHere = ({ image }: Annotation) => !homes.get(image) && (image === undefined || named.length === 1);
  const placed = annotations.flatMap((annotation) => {
    const { image: key, ...rest } = annotation;
    const home = goesHere(annotation) ? here : homes.get(key);
    if (!home?.image) return [];
    return [{ annotation: home.key === "" ? rest : { ...rest, image: home.key }, image: home.image }];
  });
  return { placed, isAssumed: annotations.some(goesHere) };
}

/** Gives what the user should know of the outcome. */
async function add(session: Session, file: File): Promise<string[]> {
  const bytes = await bytesIn(file);
  const json = jsonIn(bytes, file.name);
  await session.opener.ready();
  const { scene, view } = session.state;
  const central = centralImage(session.state)?.entry ?? scene.lead;
  const here = central && (await entryWith(scene, central.key));
  if (!here?.image) throw new Error("no image is open. Open the image first, then add its annotations");
  const { annotations, faults } = readGeoJson(json, here.image);
  if (annotations.length === 0) throw new Error(`it holds no GeoJSON shapes${faults[0] ? ` (${faults[0]})` : ""}`);

  const { placed, isAssumed } = await place(scene, annotations, here);
  if (session.state.scene !== scene) return [];
  const present = new Set(Object.values(itemsOf(session.state.view)).map(signatureOf));
  const fresh = placed.filter(({ annotation }) => present.size === 0 || !present.has(signatureOf(annotation)));
  const inside = fresh.filter(({ annotation, image }) => meets(annotation, image));
  const ids = new Set(
    fresh.length > 0
      ? addAnnotations(
          session,
          fresh.map(({ annotation }) => annotation),
        )
      : [],
  );
  if (view.annotations?.omitted) session.setView({ annotations: { omitted: undefined } });
  const isSeen = shownAnnotations(session.state).some(({ items }) => items.some(([id]) => ids.has(id)));
  if (!isSeen && inside[0]) await goToAnnotation(session, inside[0].annotation, false);

  const notes: [number: number, text: string][] = [
    [faults.length, `could not be read, and left out (${faults[0]})`],
    [annotations.length - placed.length, "on images that are not open, and left out"],
    [placed.length - fresh.length, "here already"],
    [fresh.length - inside.length, "outside the image or its planes; is the file of this image, and in pixels?"],
  ];
  const told = notes.flatMap(([number, text]) => (number > 0 ? [`${count(number, "object")} ${text}`] : []));
  if (!areCarried(session.state.view.annotations)) told.push("They are too many for the link, so a reload loses them");
  if (!isUnicode(bytes)) told.push("The file is not UTF-8, so letters in names may be wrong. Save it as UTF-8");
  const where = isAssumed && !scene.isLone ? ` to ${here.id || here.name}, the image in the middle` : "";
  if (told.length === 0 && where === "") return [];
  return [`Added ${count(fresh.length, "annotation")} from ${file.name}${where}`, ...told];
}

/** A file that cannot be used changes nothing. */
export async function loadAnnotations(session: Session, file: File): Promise<void> {
  try {
    const notes = await session.track(add(session, file));
    if (notes.length === 0) return session.withdraw(CODE);
    session.notify(warning(CODE, notes.map((note) => (note.endsWith("?") ? note : `${note}.`)).join(" ")));
  } catch (error) {
    const message = `Nothing was added from ${file.name}: ${messageOf(error).replace(/\.$/, "")}.`;
    session.notify({ severity: "error", code: CODE, message });
  }
}
