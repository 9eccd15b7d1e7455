import { warning } from "../../model/problem.ts";
import { dropTable } from "../../view/plate-map-source.ts";
import type { Session } from "../../view/session.ts";

const TABLE_NAME = /\.(csv|tsv|txt|xlsx?|ods)(\?|$)/i;

export async function takeTableFile(session: Session, file: File): Promise<void> {
  await session.track(file.arrayBuffer().then((buffer) => dropTable(session, file.name, new Uint8Array(buffer))));
}

function take(session: Session, { files, getData }: Pick<DataTransfer, "files" | "getData">): void {
  const [file] = files;
  const link = (getData("text/uri-list") || getData("text/plain"))
    .split(/\r?\n/)
    .find((line) => /^(https?|s3|gs):/.test(line));
  if (file && TABLE_NAME.test(file.name)) void takeTableFile(session, file);
  else if (link && TABLE_NAME.test(link)) session.setView({ table: { url: link } });
  else if (link) void session.open([link]);
  else
    session.notify(
      warning("drop", "That is not a link or a table. Serve an image's folder over HTTP, and give its URL."),
    );
}

/** The whole window takes drops: a link opens, and a table annotates what is open. */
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
    take(session, { files: dataTransfer.files, getData: (type) => dataTransfer.getData(type) });
  });
}
