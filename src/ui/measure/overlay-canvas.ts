import { type Affine, chain, invert } from "../../model/geometry.ts";
import { worldToScreen } from "../../view/navigation/camera.ts";
import type { Session } from "../../view/session.ts";
import { cameraOf } from "../../view/state.ts";
import { pause } from "../../view/throttle.ts";
import type { Pen } from "./paint.ts";

/** A painting that takes longer than this is slid along with the camera, and done again when that rests. */
const SLOW_MS = 20;
const REST_MS = 200;

/** A canvas over the image. While it is blank it has no pixels, and so costs nothing. */
export class OverlayCanvas {
  readonly #element = Object.assign(document.createElement("canvas"), { ariaHidden: "true" });
  readonly #session: Session;
  readonly #isBlank: () => boolean;
  readonly #paint: (pen: Pen) => void;
  /** How the world lay on the canvas when it was painted, if that was slow. */
  #slowlyPainted: Affine | undefined;
  #movedAt = 0;
  #resting: Promise<void> | undefined;
  #isDue = false;

  constructor(session: Session, isBlank: () => boolean, paint: (pen: Pen) => void) {
    this.#session = session;
    this.#isBlank = isBlank;
    this.#paint = paint;
    Object.assign(this.#element.style, { position: "absolute", width: "100%", height: "100%", transformOrigin: "0 0" });
    document.getElementById("overlays")?.prepend(this.#element);
    this.#repaint();
  }

  invalidate(): void {
    if (!this.#isDue) requestAnimationFrame(() => this.#repaint());
    this.#isDue = true;
  }

  /** For when nothing but the camera has changed. */
  follow(): void {
    const [before, now] = [this.#slowlyPainted, this.#toScreen];
    if (before && now && this.#session.state.view.mode !== "orthogonal") {
      this.#element.style.transform = `matrix(${chain(invert(before), now)})`;
      this.#movedAt = performance.now();
      this.#resting ??= this.#session.track(this.#rest());
    } else this.invalidate();
  }

  /** The session revises itself when work that it tracks has ended, and that has the canvas painted. */
  async #rest(): Promise<void> {
    while (performance.now() - this.#movedAt < REST_MS) await pause(REST_MS);
    this.#resting = undefined;
  }

  get #toScreen(): Affine | undefined {
    const { state } = this.#session;
    const camera = state.glide ?? cameraOf(state);
    return camera && worldToScreen(camera, state.canvas);
  }

  #repaint(): void {
    const [element, { canvas: size, pixelRatio }, start] = [this.#element, this.#session.state, performance.now()];
    this.#isDue = false;
    element.style.transform = "";
    element.hidden = this.#isBlank();
    const [width, height] = size.map((side) => (element.hidden ? 0 : Math.round(side * pixelRatio)));
    if (element.width !== width || element.height !== height) Object.assign(element, { width, height });
    // This keeps it off the GPU, where thousands of thin paths are slow and would hold the image up.
    const pen = element.getContext("2d", { willReadFrequently: true });
    if (pen && !element.hidden) {
      pen.setTransform(pixelRatio, 0, 0, pixelRatio, 0, 0);
      pen.clearRect(0, 0, ...size);
      this.#paint(pen);
    }
    this.#slowlyPainted = performance.now() - start > SLOW_MS ? this.#toScreen : undefined;
  }
}
