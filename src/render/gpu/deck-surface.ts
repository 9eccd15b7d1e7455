import { Deck, type LayersList, OrthographicView } from "@deck.gl/core";
import type { Device } from "@luma.gl/core";
import type { Point } from "../../model/geometry.ts";
import { MIB } from "../../model/limits.ts";
import { ViewerError } from "../../model/problem.ts";
import type { Frame, Surface } from "../surface.ts";
import type { VolumeFrame } from "../volume/frame.ts";
import type { Caster, Host } from "../volume/gpu/caster.ts";
import { ChannelLayer } from "./channel-layer.ts";
import { pace } from "./pacer.ts";
import { PaintingLayer } from "./painting-layer.ts";
import { batchesOf, type Pass, programName } from "./passes.ts";
import { Textures } from "./textures.ts";
import { WarmUp } from "./warm-up.ts";

/** Multisampling would blend the shared edges of tiles, and costs dearly in software. */
const CONTEXT: WebGLContextAttributes = { alpha: false, antialias: false, depth: false, preserveDrawingBuffer: true };

/** WebGL does not say how much memory there is. A device without a mouse is taken to have little. */
const VOLUME_BYTES = { desk: 512 * MIB, hand: 128 * MIB };

/** deck.gl on a canvas. Frames are drawn when asked for, not by deck.gl's own loop, so an idle viewer does nothing. */
class ManualDeck extends Deck<OrthographicView> {
  drawNow(): void {
    this.animationLoop?.redraw();
  }

  /** Has layers made ready without drawing them. */
  prepare(layers: LayersList): void {
    this.setProps({ layers });
    this.layerManager?.updateLayers();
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

function devicePixelsOf({ canvas, pixelRatio }: Frame): Point {
  return [Math.round(canvas[0] * pixelRatio), Math.round(canvas[1] * pixelRatio)];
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
      // A program outlives its layer, and so is linked only once.
      deviceProps: { _cacheDestroyPolicy: "never" },
      getCursor: () => "inherit",
      onDeviceInitialized: (ready) => resolve({ deck: created, device: ready }),
      onError: reject,
    });
  });
  deck.setProps({ onError });
  deck.stopLoop();
  // luma.gl searches every constant of WebGL for a name to log, each time that it sets up a texture.
  Object.assign(device, { getGLKey: String });
  // Rows are not padded. Viv says so only once it has a layer, and tiles are uploaded before that.
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  const textures = new Textures(device);

  const paced = pace(gl);
  let latest: Frame | undefined;
  let drawn: { frame: Frame; passes: Pass[]; layers: LayersList } | undefined;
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

  function layerOf(id: string, passes: Pass[]) {
    const kind = passes[0]?.paint.kind === "painting" ? PaintingLayer : ChannelLayer;
    return kind.of({ id, passes, textures, viewport: [0, 0, gl.drawingBufferWidth, gl.drawingBufferHeight] });
  }

  function render(frame: Frame): void {
    if (gl.isContextLost()) return;
    caster?.release();
    const batches = batchesOf({ ...frame, canvas: fitCanvas(frame) });
    const layers = batches.map(({ id, passes }) => layerOf(id, passes));
    drawn = { frame, layers, passes: batches.flatMap(({ passes }) => passes.slice(0, 1)) };
    deck.setProps({ layers });
    deck.drawNow();
  }

  const warmUp = new WarmUp((pass) => {
    if (gl.isContextLost()) return;
    if (pass.program.curved) textures.colormapsFor(pass.program.sampler === "Float32");
    deck.prepare([drawn?.layers, layerOf(programName(pass), [pass])]);
  });

  async function cast(frame: Frame, volume: VolumeFrame): Promise<void> {
    const { Caster } = await import("../volume/gpu/caster.ts");
    const host: Host = {
      gl,
      device,
      paced: (work) => paced({ run: work }, true),
      setLayers: (layers) => deck.prepare(layers),
    };
    caster ??= new Caster(host);
    const isCurrent = () => latest === frame;
    if (isCurrent())
      await caster.draw({ frame: volume, size: devicePixelsOf(frame), fitCanvas: () => fitCanvas(frame), isCurrent });
  }

  return {
    draw(frame, isUrgent) {
      latest = frame;
      warmUp.stop();
      if (frame.volume) return cast(frame, frame.volume).catch(onError);
      const prepare = () => textures.upload(frame.groups.flat().flatMap(({ tiles }) => tiles));
      return paced({ prepare, run: () => render(frame) }, isUrgent);
    },
    rest() {
      if (drawn && drawn.frame === latest) warmUp.start(drawn.passes);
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
