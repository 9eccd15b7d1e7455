import { Deck, type LayersList, OrthographicView } from "@deck.gl/core";
import type { Device } from "@luma.gl/core";
import { ViewerError } from "../../model/problem.ts";

/** Multisampling would blend the shared edges of tiles, and costs dearly in software. */
const CONTEXT: WebGLContextAttributes = { alpha: false, antialias: false, depth: false, preserveDrawingBuffer: true };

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

  /** Ends deck.gl's own loop, and its listening to the pointer, which has the page laid out anew for each event. */
  takeOver(): void {
    this.animationLoop?.stop();
    this.eventManager?.destroy();
  }
}

function contextOf(canvas: HTMLCanvasElement): WebGL2RenderingContext {
  const gl = canvas.getContext("webgl2", CONTEXT);
  if (gl) return gl;
  throw new ViewerError("no-webgl2", "This browser does not offer WebGL2, which is needed to draw images.", {
    advice: "Turn on hardware acceleration in its settings, or use a current Chrome, Edge, Firefox or Safari.",
  });
}

export async function createDeck(canvas: HTMLCanvasElement, onError: (error: Error) => void) {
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
  deck.takeOver();
  // luma.gl searches every constant of WebGL for a name to log, each time that it sets up a texture.
  Object.assign(device, { getGLKey: String });
  // Rows are not padded. Viv says so only once it has a layer, and tiles are uploaded before that.
  gl.pixelStorei(gl.UNPACK_ALIGNMENT, 1);
  return { gl, deck, device };
}
