import type { Point } from "../../model/geometry.ts";
import { MIB } from "../../model/limits.ts";
import { type Frame, type Surface, showsTiles } from "../surface.ts";
import type { VolumeFrame } from "../volume/frame.ts";
import type { Caster } from "../volume/gpu/caster.ts";
import { createDeck } from "./manual-deck.ts";
import { pace } from "./pacer.ts";
import { batchesOf } from "./passes.ts";
import { PlaneLayers } from "./plane-layers.ts";
import { Textures } from "./textures.ts";
import { WarmUp } from "./warm-up.ts";

/** WebGL does not say how much memory there is. A device without a mouse is taken to have little. */
const VOLUME_BYTES = { desk: 512 * MIB, hand: 128 * MIB };

function devicePixelsOf({ canvas, pixelRatio }: Frame): Point {
  return [Math.round(canvas[0] * pixelRatio), Math.round(canvas[1] * pixelRatio)];
}

export async function createSurface(canvas: HTMLCanvasElement, onError: (error: Error) => void): Promise<Surface> {
  const { gl, deck, device } = await createDeck(canvas, onError);
  const textures = new Textures(gl, device);
  const layers = new PlaneLayers(gl, textures);
  const warmUp = new WarmUp(gl, layers, () => deck.prepare(layers.list));
  const paced = pace(gl);
  let latest: Frame | undefined;
  let drawn: Frame | undefined;
  let caster: Caster | undefined;

  /** Gives the canvas's size in CSS pixels. */
  function fitCanvas(frame: Frame): Point {
    const [width, height] = devicePixelsOf(frame);
    // The canvas is sized with its frame, so that the last picture is never stretched while the stage changes size.
    if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
    // At a fractional pixel ratio it is a whole number of device pixels, or the browser would resample it.
    const size = [width / frame.pixelRatio, height / frame.pixelRatio] as const;
    Object.assign(canvas.style, { width: `${size[0]}px`, height: `${size[1]}px` });
    return size;
  }

  function render(frame: Frame): void {
    if (gl.isContextLost()) return;
    caster?.release();
    drawn = frame;
    layers.show(batchesOf({ ...frame, canvas: fitCanvas(frame) }));
    deck.setProps({ layers: layers.list });
    deck.drawNow();
  }

  async function cast(frame: Frame, volume: VolumeFrame): Promise<void> {
    const { Caster } = await import("../volume/gpu/caster.ts");
    caster ??= new Caster({
      gl,
      device,
      paced: (work) => paced(work, true),
      setLayers(own) {
        layers.clear();
        deck.prepare(own);
      },
    });
    const isCurrent = () => latest === frame;
    if (isCurrent())
      await caster.draw({ frame: volume, size: devicePixelsOf(frame), fitCanvas: () => fitCanvas(frame), isCurrent });
  }

  return {
    draw(frame, isUrgent) {
      latest = frame;
      warmUp.stop();
      if (frame.volume) return cast(frame, frame.volume).catch(onError);
      return paced(() => render(frame), isUrgent);
    },
    async upload(tile, demand) {
      // An empty canvas has nothing to keep smooth, and its first frame should show all that there is.
      if (showsTiles(drawn)) await textures.upload(tile, demand);
    },
    rest() {
      if (drawn && drawn === latest) void warmUp.start();
    },
    snapshot: () => canvas.toDataURL("image/png"),
    close() {
      latest = undefined;
      warmUp.stop();
      deck.finalize();
    },
    volumeLimits: {
      side: gl.getParameter(gl.MAX_3D_TEXTURE_SIZE),
      bytes: matchMedia("(pointer: coarse)").matches ? VOLUME_BYTES.hand : VOLUME_BYTES.desk,
    },
  };
}
