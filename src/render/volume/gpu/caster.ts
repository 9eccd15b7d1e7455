/**
 * Draws volumes without ever keeping the GPU busy for long. A picture that is too dear for one step is drawn roughly
 * first. If no other is asked for, it is then cast band by band off the screen, and shown when it is whole.
 */

import type { Device, Framebuffer } from "@luma.gl/core";
import { WEBGLFramebuffer } from "@luma.gl/webgl";
import type { Point } from "../../../model/geometry.ts";
import { clamp } from "../../../model/numbers.ts";
import { pause } from "../../../view/throttle.ts";
import { samplesOf, settingOf, type VolumeFrame } from "../frame.ts";
import { VolumeLayer } from "./volume-layer.ts";
import { VolumeTextures } from "./volume-textures.ts";

/** What the caster needs of the surface that it draws on. */
interface Host {
  gl: WebGL2RenderingContext;
  device: Device;
  /** Does some drawing when the GPU is free, unless other drawing is asked for first. Resolves once the GPU has done it. */
  paced(work: () => void): Promise<void>;
  setLayers(layers: VolumeLayer[]): void;
}

/** One picture that has been asked for. */
export interface Order {
  frame: VolumeFrame;
  /** In device pixels. */
  size: Point;
  /** Gives the canvas that size. */
  fitCanvas(): void;
  isCurrent(): boolean;
}

/** How long a step may take while the user is at work, and while a picture is being finished. */
const STEP_MS = { draft: 60, band: 200 };

/** A drag or a slider asks for its next picture sooner than this. */
const REST_MS = 150;

/** The GPU's speed in samples a millisecond is learnt from each step, but is never taken to be under the least. */
const SPEED = { least: 4e3, first: 2e4, mostGrowth: 2 };

/** However slow the GPU, a draft samples every so many planes, and has so many pixels along its longer side. */
const ROUGHEST = { stride: 3, side: 256 };

/** The rows of the canvas that the volume covers, from the bottom, and about how many samples one of them takes. */
function rowsOf({ frame, size }: Order): { from: number; to: number; samples: number } {
  const corners = frame.casts.flatMap((cast) => cast.corners);
  const perPixel = frame.casts.reduce((sum, cast) => sum + samplesOf(cast), 0);
  const covered = (axis: 0 | 1) => {
    const places = corners.map((corner) => clamp(((corner[axis] + 1) / 2) * size[axis], 0, size[axis]));
    return [Math.floor(Math.min(...places)), Math.ceil(Math.max(...places))] as const;
  };
  const [[left, right], [from, to]] = [covered(0), covered(1)];
  return { from, to, samples: Math.max(1, right - left) * perPixel };
}

export class Caster {
  readonly #host: Host;
  readonly #textures: VolumeTextures;
  #target: Framebuffer | undefined;
  #speed = SPEED.first;
  #setting = "";

  constructor(host: Host) {
    this.#host = host;
    this.#textures = new VolumeTextures(host.gl, host.device);
  }

  /** Resolves once the picture is finished, or another has taken its place. */
  async draw(order: Order): Promise<void> {
    const { frame, size, isCurrent } = order;
    const layers = frame.casts.flatMap(VolumeLayer.allFor);
    const rows = rowsOf(order);
    const samples = rows.samples * (rows.to - rows.from);
    const excess = samples / (this.#speed * STEP_MS.draft);
    let isPrepared = false;
    const step = (cost: number, work: () => void) =>
      this.#step(cost, () => {
        if (!isPrepared) this.#host.setLayers(layers);
        isPrepared = true;
        work();
      });

    // A user who turns the volume while it plays still gets drafts.
    const isPlayed = frame.finish === "whole" && settingOf(frame) === this.#setting;
    this.#setting = settingOf(frame);
    if (excess > 1 && !isPlayed) {
      const stride = clamp(Math.floor(Math.cbrt(excess)), 1, ROUGHEST.stride);
      const scale = Math.min(1, Math.max(Math.sqrt(stride / excess), ROUGHEST.side / Math.max(...size)));
      const draft: Point = [Math.ceil(scale * size[0]), Math.ceil(scale * size[1])];
      await step((samples * scale ** 2) / stride, () => {
        this.#cast(order, layers, draft, [0, draft[1]], stride, true);
        this.#present(order, draft);
      });
      if (frame.finish === "rough" || !isCurrent()) return;
      await pause(REST_MS);
    }
    for (let from = rows.from, isFirst = true; isCurrent() && (isFirst || from < rows.to); isFirst = false) {
      const to = Math.min(rows.to, from + Math.ceil((this.#speed * STEP_MS.band) / rows.samples));
      await step(rows.samples * (to - from), () => {
        this.#cast(order, layers, size, [from, to], 1, isFirst);
        if (to === rows.to) this.#present(order, size);
      });
      from = to;
    }
  }

  /** Frees what is kept between pictures. */
  release(): void {
    // luma.gl deletes the texture but not the framebuffer, which would keep the memory of both.
    if (this.#target instanceof WEBGLFramebuffer) this.#host.gl.deleteFramebuffer(this.#target.handle);
    this.#target?.destroy();
    this.#target = undefined;
  }

  async #step(samples: number, work: () => void): Promise<void> {
    let [start, failure]: [number?, unknown?] = [];
    await this.#host.paced(() => {
      try {
        if (!this.#host.gl.isContextLost()) work();
        start = performance.now();
      } catch (error) {
        failure = error;
      }
    });
    if (failure) throw failure;
    if (start === undefined) return;
    const elapsed = performance.now() - start;
    const measured = clamp(samples / elapsed, SPEED.least, SPEED.mostGrowth * this.#speed);
    // A quick step is mostly waiting for the browser, and says only that the GPU is at least so fast.
    this.#speed = elapsed < STEP_MS.draft ? Math.max(measured, this.#speed) : measured;
  }

  /** Casts some rows of a picture of this size, in the corner of the target. */
  #cast({ size }: Order, layers: VolumeLayer[], picture: Point, [from, to]: Point, stride: number, clears: boolean) {
    const { device } = this.#host;
    const [width, height] = size;
    if (this.#target?.width !== width || this.#target.height !== height) this.release();
    this.#target ??= device.createFramebuffer({ width, height, colorAttachments: ["rgba8unorm"] });
    const pass = device.beginRenderPass({ framebuffer: this.#target, clearColor: clears && [0, 0, 0, 1] });
    try {
      pass.setParameters({ viewport: [0, 0, ...picture], scissorRect: [0, from, width, to - from] });
      for (const layer of layers) layer.cast(pass, this.#textures, stride, width / picture[0]);
    } finally {
      pass.end();
    }
  }

  #present({ fitCanvas }: Order, picture: Point): void {
    const { gl } = this.#host;
    if (!(this.#target instanceof WEBGLFramebuffer)) return;
    fitCanvas();
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, null);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.#target.handle);
    const whole = [gl.drawingBufferWidth, gl.drawingBufferHeight] as const;
    gl.blitFramebuffer(0, 0, ...picture, 0, 0, ...whole, gl.COLOR_BUFFER_BIT, gl.LINEAR);
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, null);
  }
}
