import { ViewerError } from "../../model/problem.ts";
import { magnificationOf } from "../../view/navigation/navigation.ts";
import type { State } from "../../view/state.ts";
import { useSession } from "../context.ts";
import { baseNameOf } from "../page/download.ts";
import { Form } from "./Form.tsx";
import { makeFigure } from "./studio.ts";
import { type Job, save, type Work } from "./use-job.ts";
import { type Size, usePicture } from "./use-picture.tsx";

function sizesOf(state: State): Size[] {
  const { pixelRatio, view } = state;
  const exact = view.mode === "volume" ? 0 : 1 / (magnificationOf(state) ?? 1);
  return [
    ["as on screen", pixelRatio],
    ...[2, 3, 4, 6].map((factor): Size => [`${factor} times`, factor * pixelRatio]),
    ...(exact > pixelRatio ? [["every pixel", exact] as const] : []),
  ];
}

async function copy(png: Promise<Blob>): Promise<void> {
  // Safari takes only what is offered during the click, so the clipboard is given the promise.
  const written = navigator.clipboard.write([new ClipboardItem({ "image/png": png })]);
  const [made, copied] = await Promise.allSettled([png, written]);
  if (made.status === "rejected") throw made.reason;
  if (copied.status === "rejected")
    throw new ViewerError("clipboard", "The browser did not let this page use the clipboard. Save the figure instead.");
}

export function FigureForm({ job }: { job: Job }) {
  const session = useSession();
  const { shoot, preview, controls, describeReading } = usePicture({ sizes: sizesOf(session.state) });
  const toFile: Work = async (watch, allowsFailures) =>
    save({ file: await makeFigure(session, { ...shoot, allowsFailures }, watch) }, `${baseNameOf(session)}.png`, watch);
  const toClipboard: Work = async (watch, allowsFailures) => {
    if (typeof ClipboardItem === "undefined" || !navigator.clipboard) {
      throw new ViewerError(
        "clipboard",
        "Only a page on HTTPS or localhost, in a current browser, can copy a picture. Save the figure instead.",
      );
    }
    await copy(makeFigure(session, { ...shoot, allowsFailures }, watch));
    return "Copied.";
  };
  return (
    <Form
      job={job}
      summary={describeReading(1)}
      actions={[
        ["Copy", toClipboard],
        ["Save PNG", toFile],
      ]}
    >
      {preview}
      <div>{controls}</div>
    </Form>
  );
}
