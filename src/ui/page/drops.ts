import { warning } from "../../model/problem.ts";
import type { LocalItem } from "../../view/connection.ts";
import { openPasted } from "../../view/links/pasted.ts";
import { dropTable } from "../../view/plate-map/plate-map-source.ts";
import type { Session } from "../../view/session.ts";
import { isGeoJson, takeGeoJson } from "./annotations.ts";
import { droppedItems, openLocal } from "./local-items.ts";

const TABLE_NAME = /\.(csv|tsv|txt|xlsx?|ods)(\?|$)/i;

export async function takeTableFile(session: Session, file: File): Promise<void> {
  await session.track(file.arrayBuffer().then((buffer) => dropTable(session, file.name, new Uint8Array(buffer))));
}

/** GeoJSON goes onto the image that is dropped with it, or else onto the one that is open. */
export async function takeFiles(session: Session, files: File[], items: LocalItem[]): Promise<void> {
  const marks = await session.track(Promise.all(files.map(isGeoJson)));
  const shapes = files.filter((_, i) => marks[i]);
  const others = items.filter((item) => !shapes.some(({ name }) => name === item.name));
  if (others.length > 0) openLocal(session, others);
  for (const file of shapes) await takeGeoJson(session, file);
}

function take(session: Session, transfer: DataTransfer): void {
  const [file] = transfer.files;
  const text = transfer.getData("text/uri-list") || transfer.getData("text/plain");
  const link = text.split(/\r?\n/).find((line) => /^(https?|s3|gs):/.test(line));
  if (file && transfer.files.length === 1 && TABLE_NAME.test(file.name)) void takeTableFile(session, file);
  else if (file) void takeFiles(session, [...transfer.files], droppedItems(transfer));
  else if (link && TABLE_NAME.test(link)) session.setView({ table: { url: link } });
  else if (link) void openPasted(session, link);
  else session.notify(warning("drop", "That is not a link, a file or a folder, so nothing was opened."));
}

/** The whole window takes drops: a link, folder or file opens, and a table or GeoJSON annotates what is open. */
export function attachDrops(session: Session): void {
  const mark = (over: boolean) => document.body.toggleAttribute("data-dropping", over);
  const isForField = ({ target, dataTransfer }: DragEvent) =>
    target instanceof HTMLInputElement && !dataTransfer?.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (isForField(event)) return;
    event.preventDefault();
    mark(true);
  });
  addEventListener("dragleave", () => mark(false));
  addEventListener("drop", (event) => {
    mark(false);
    const { dataTransfer } = event;
    if (!dataTransfer || isForField(event)) return;
    event.preventDefault();
    take(session, dataTransfer);
  });
}
