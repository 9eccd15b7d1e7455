/** Draws pictures off screen, with a planner and a canvas of their own, so that a larger one is read from a finer level. */

import type { Point } from "../../model/geometry.ts";
import { ViewerError } from "../../model/problem.ts";
import { Director } from "../../render/director.ts";
import type { Surface } from "../../render/surface.ts";
import { unlessAborted } from "../../stores/in-flight.ts";
import { Understudy } from "../../view/export/understudy.ts";
import type { Watch } from "../../view/export/watch.ts";
import type { Session } from "../../view/session.ts";
import type { State } from "../../view/state.ts";
import type { ViewChange } from "../../view/view.ts";
import { compose, type Lettering, tooLarge } from "./compose.ts";
import { canvasAt } from "./framing.ts";

/** The code of the error for parts that cannot be read, and could be hatched instead. */
export const INCOMPLETE = "export-incomplete";

export interface Shoot extends Lettering {
  /** Parts that cannot be read are hatched. Otherwise there is no picture. */
  allowsFailures: boolean;
}

export interface Take {
  change?: ViewChange;
  stamp?: string;
}

const NO_SURFACE: Surface = { draw: async () => {}, snapshot: () => "", close() {} };

/** deck.gl draws only on a canvas that has a place in the page. */
function hiddenCanvas([width, height]: Point): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  Object.assign(canvas.style, { position: "fixed", right: "100%", top: "0", visibility: "hidden" });
  return document.body.appendChild(canvas);
}

function checkWhole({ progress, view }: State, { allowsFailures }: Shoot, { stamp }: Take): void {
  if (progress.awaitsBytes !== undefined)
    throw new ViewerError("cost", "This view has not been read yet. Agree to load it first.");
  const [problem] = progress.problems;
  const canHatch = view.mode !== "volume";
  if ((!problem && progress.failed.length === 0) || (allowsFailures && canHatch)) return;
  const what = stamp ? `the frame at ${stamp}` : "the picture";
  throw new ViewerError(
    canHatch ? INCOMPLETE : "export-failed",
    `No file was made, because a part of ${what} cannot be read.`,
    { advice: problem?.message },
  );
}

/** Yields each take once it is whole. They are all on the same canvas, so one must be used before the next is asked for. */
export async function* film(
  original: Session,
  shoot: Shoot,
  takes: Take[],
  watch: Watch,
): AsyncGenerator<CanvasRenderingContext2D> {
  const { ratio } = shoot.framing;
  const fault = new AbortController();
  const session = new Understudy(original, ratio);
  const size = canvasAt(session.state, ratio);
  const [canvas, picture] = [hiddenCanvas(size), document.createElement("canvas")];
  // The dialog has said what this will read.
  if (session.state.view.mode !== "volume") session.store.setState({ allowedBytes: Infinity });
  session.setView(takes[0]?.change ?? {});
  const director = new Director(session);
  const unsubscribe = original.store.subscribe(({ scene }, before) => {
    if (scene !== before.scene)
      fault.abort(new ViewerError("export-failed", "Another image was opened, so no file was made."));
  });
  let gl: WebGL2RenderingContext | null = null;
  try {
    const { createSurface } = await import("../../render/gpu/deck-surface.ts");
    director.attach(await createSurface(canvas, (error) => fault.abort(error)));
    gl = canvas.getContext("webgl2");
    let done = 0;
    session.store.subscribe(
      ({ progress }, before) =>
        progress !== before.progress && watch.onProgress((done + progress.share / 2) / takes.length),
    );
    for (const take of takes) {
      session.setView(take.change ?? {});
      await unlessAborted(unlessAborted(director.idle(), fault.signal), watch.signal);
      fault.signal.throwIfAborted();
      // Where it lacks the memory, WebGL gives a smaller buffer or none, and says nothing.
      if (gl?.isContextLost() || `${[gl?.drawingBufferWidth, gl?.drawingBufferHeight]}` !== `${size}`)
        throw tooLarge(size);
      checkWhole(session.state, shoot, take);
      yield compose(picture, canvas, session.state, shoot, take.stamp);
      watch.onProgress(++done / takes.length);
    }
  } finally {
    unsubscribe();
    session.dismiss();
    director.attach(NO_SURFACE);
    canvas.remove();
    gl?.getExtension("WEBGL_lose_context")?.loseContext();
  }
}

export async function makeFigure(session: Session, shoot: Shoot, watch: Watch): Promise<Blob> {
  for await (const { canvas } of film(session, shoot, [{}], watch)) {
    const png = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, "image/png"));
    if (png) return png;
  }
  throw tooLarge(canvasAt(session.state, shoot.framing.ratio));
}
