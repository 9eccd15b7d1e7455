import type { Point } from "../../model/geometry.ts";
import type { Session } from "../../view/session.ts";
import { isPanelOpen, sliderAxes } from "../../view/state.ts";

/** The part of index.html that holds the canvas. The page's grid gives it its size before React has loaded. */
export class Stage {
  readonly element: HTMLElement;
  canvas: HTMLCanvasElement;

  constructor() {
    const element = document.getElementById("stage");
    const canvas = element?.querySelector("canvas");
    if (!element || !canvas) throw new Error("index.html has no #stage with a canvas.");
    this.element = element;
    this.canvas = canvas;
  }

  get size(): Point {
    return [Math.max(1, this.element.clientWidth), Math.max(1, this.element.clientHeight)];
  }

  /** A canvas whose context is lost may never get it back, but a new canvas gets a new one. */
  replaceCanvas(): void {
    const fresh = document.createElement("canvas");
    for (const { name, value } of this.canvas.attributes) fresh.setAttribute(name, value);
    const hadFocus = document.activeElement === this.canvas;
    this.canvas.replaceWith(fresh);
    this.canvas = fresh;
    if (hadFocus) fresh.focus();
  }

  measure(session: Session): void {
    session.resize(this.size, devicePixelRatio);
  }

  /** Keeps the page's grid in step with the state, and the state in step with the stage's size. */
  attach(session: Session): void {
    const arrange = () => {
      const { state } = session;
      const { scene } = state;
      const hasPanel = isPanelOpen(state, innerWidth) && (scene.lead || !scene.isReady) && scene.sources.length > 0;
      if (document.body.hasAttribute("data-panel") !== Boolean(hasPanel)) document.body.toggleAttribute("data-panel");
      this.element.inert = scene.sources.length === 0;
    };
    const update = () => {
      arrange();
      this.measure(session);
    };
    session.store.subscribe(arrange);
    this.#keepRoomForSliders(session);
    new ResizeObserver(() => this.measure(session)).observe(this.element);
    addEventListener("resize", update);
    const watchRatio = () =>
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", () => [update(), watchRatio()], {
        once: true,
      });
    watchRatio();
    update();
  }

  /** The first picture may come before the sliders do, and must not move when they do. */
  #keepRoomForSliders(session: Session): void {
    const unsubscribe = session.store.subscribe((state) => {
      if (!state.scene.lead) return;
      unsubscribe();
      const rows = state.chrome === "none" ? 0 : sliderAxes(state).length;
      if (rows === 0) return;
      document.body.style.setProperty("--axis-rows", String(rows));
      // The change that is being announced may be a camera's, which has to be complete before it is resized.
      queueMicrotask(() => this.measure(session));
    });
  }
}
