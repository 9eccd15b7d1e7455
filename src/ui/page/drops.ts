import { warning } from "../../model/problem.ts";
import { openPasted } from "../../view/links/pasted.ts";
import { dropTable } from "../../view/plate-map-source.ts";
import type { Session } from "../../view/session.ts";
import { droppedItems, openLocal } from "./local-items.ts";

const TABLE_NAME = /\.(csv|tsv|txt|xlsx?|ods)(\?|$)/i;

export async function takeTableFile(session: Session, file: File): Promise<void> {
  await session.track(file.arrayBuffer().then((buffer) => dropTable(session, file.name, new Uint8Array(buffer))));
}

function take(session: Session, transfer: DataTransfer): void {
  const [file] = transfer.files;
  const text = transfer.getData("text/uri-list") || transfer.getData("text/plain");
  const link = text.split(/\r?\n/).find((line) => /^(https?|s3|gs):/.test(line));
  if (file && transfer.files.length === 1 && TABLE_NAME.test(file.name)) void takeTableFile(session, file);
  else if (file) openLocal(session, droppedItems(transfer));
  else if (link && TABLE_NAME.test(link)) session.setView({ table: { url: link } });
  else if (link) void openPasted(session, link);
  else session.notify(warning("drop", "That is not a link, a file or a folder, so nothing was opened."));
}

/** The whole window takes drops: a link, folder or file opens, and a table annotates what is open. */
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
