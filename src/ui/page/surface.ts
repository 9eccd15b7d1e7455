import { messageOf, toProblem, ViewerError } from "../../model/problem.ts";
import type { Director } from "../../render/director.ts";
import type { Session } from "../../view/session.ts";
import { pause } from "../../view/throttle.ts";
import type { Stage } from "./stage.ts";

/** Graphics that are lost this often in this time are given up on, since trying again is what loses them. */
const LOSSES = { most: 4, withinMs: 60_000 };
/** A browser that has just reset its graphics refuses new contexts for a moment. */
const RECOVERY_DELAYS_MS = [100, 1000, 3000];

const HEAD_START_MS = 300;

/** Gives the director a surface, and another whenever the WebGL context is lost. The result says when it has one. */
export function keepSurface(session: Session, director: Director, stage: Stage): () => Promise<void> {
  let losses: number[] = [];
  const report = (error: unknown) => {
    const advice = "Reload the page; the link in the address bar keeps your view.";
    session.notify(
      toProblem(
        error instanceof ViewerError
          ? error
          : new ViewerError("drawing", `Drawing failed: ${messageOf(error)}.`, { advice }),
      ),
    );
  };

  async function attach(): Promise<void> {
    const { canvas } = stage;
    const { createSurface } = await import("../../render/gpu/deck-surface.ts");
    // Making a context blocks this thread, so the first chunks are asked for before it, if their metadata comes soon.
    await Promise.race([session.state.scene.ready, pause(HEAD_START_MS)]);
    await pause(0);
    const surface = await createSurface(
      canvas,
      (error) => canvas.getContext("webgl2")?.isContextLost() || report(error),
    );
    canvas.addEventListener("webglcontextlost", () => {
      ready = recover().catch(report);
    });
    director.attach(surface);
  }

  async function recover(): Promise<void> {
    losses = [...losses.filter((time) => performance.now() - time < LOSSES.withinMs), performance.now()];
    for (const delay of losses.length > LOSSES.most ? [] : RECOVERY_DELAYS_MS) {
      await pause(delay);
      stage.replaceCanvas();
      if (
        await attach().then(
          () => true,
          () => false,
        )
      )
        return;
    }
    throw new Error("the browser has reset its graphics, and does not give them back");
  }

  let ready = attach().catch(report);
  return () => ready;
}
