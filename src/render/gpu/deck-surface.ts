import { Deck, OrthographicView } from "@deck.gl/core";
import type { Device } from "@luma.gl/core";
import { ViewerError } from "../../model/problem.ts";
import type { Frame, Surface } from "../surface.ts";
import { ChannelLayer } from "./channel-layer.ts";
import { pace } from "./pacer.ts";
import { PaintingLayer } from "./painting-layer.ts";
import { batchesOf } from "./passes.ts";
import { Textures } from "./textures.ts";

/** Multisampling would blend the shared edges of tiles, and costs dearly in software. */
const CONTEXT: WebGLContextAttributes = { alpha: false, antialias: false, depth: false, preserveDrawingBuffer: true };

/** deck.gl on a canvas. Frames are drawn when asked for, not by deck.gl's own loop, so an idle viewer does nothing. */
class ManualDeck extends Deck<OrthographicView> {
  drawNow(): void {
    this.animationLoop?.redraw();
  }

  stopLoop(): void {
    this.animationLoop?.stop();
  }
}

function contextOf(canvas: HTMLCanvasElement): WebGL2RenderingContext {
  const gl = canvas.getContext("webgl2", CONTEXT);
  if (gl) return gl;
  throw new ViewerError("no-webgl2", "This browser does not offer WebGL2, which is needed to draw images.", {
    advice: "Turn on hardware acceleration in its settings, or use a current Chrome, Edge, Firefox or Safari.",
  });
}

export async function createSurface(canvas: HTMLCanvasElement, onError: (error: Error) => void): Promise<Surface> {
  const gl = contextOf(canvas);
  const { deck, device } = await new Promise<{ deck: ManualDeck; device: Device }>((resolve, reject) => {
    const created: ManualDeck = new ManualDeck({
      gl,
      width: null,
      height: null,
      // Layers place their own quads; the view only has to exist.
      views: new OrthographicView(),
      viewState: { target: [0, 0, 0], zoom: 0 },
      _pickable: false,
      getCursor: () => "inherit",
      onDeviceInitialized: (ready) => resolve({ deck: created, device: ready }),
      onError: reject,
    });
  });
  deck.setProps({ onError });
  deck.stopLoop();
  // luma.gl searches every constant of WebGL for a name to log, each time that it sets up a texture.
  Object.assign(device, { getGLKey: String });
  const textures = new Textures(device);

  function render(frame: Frame): void {
    if (gl.isContextLost()) return;
    const [width = 1, height = 1] = frame.canvas.map((side) => Math.round(side * frame.pixelRatio));
    // The canvas is sized with its frame, so that the last picture is never stretched while the stage changes size.
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    // At a fractional pixel ratio it is a whole number of device pixels, or the browser would resample it.
    const size = [width / frame.pixelRatio, height / frame.pixelRatio] as const;
    Object.assign(canvas.style, { width: `${size[0]}px`, height: `${size[1]}px` });
    const layers = batchesOf({ ...frame, canvas: size }).map(({ id, passes }) =>
      (passes[0]?.paint.kind === "painting" ? PaintingLayer : ChannelLayer).of({
        id,
        passes,
        textures,
        viewport: [0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight],
      }),
    );
    deck.setProps({ layers });
    deck.drawNow();
  }

  return { draw: pace(gl, render), snapshot: () => canvas.toDataURL("image/png"), close: () => deck.finalize() };
}
