import type { LayersList } from "@deck.gl/core";
import { ChannelLayer } from "./channel-layer.ts";
import { PaintingLayer } from "./painting-layer.ts";
import { type Batch, type Program, programName } from "./passes.ts";
import type { Textures } from "./textures.ts";

const isShaded = ({ sampler }: Program) => sampler === "Uint16" || sampler === "Float32";

/** Averaged tiles are floats whatever the image's type, and a gamma or a colormap is one click away. */
function relativesOf({ channels }: Program): Program[] {
  return (["Uint16", "Float32"] as const).flatMap((sampler) =>
    [false, true].map((curved) => ({ sampler, channels, curved })),
  );
}

/**
 * The layers that draw tiles. Making one assembles its shader and waits for the GPU, which takes longer than a whole
 * frame, so each program keeps a layer even while it has nothing to draw.
 */
export class PlaneLayers {
  readonly #gl: WebGL2RenderingContext;
  readonly #textures: Textures;
  readonly #programs = new Map<string, Program>();
  #batches: Batch[] = [];

  constructor(gl: WebGL2RenderingContext, textures: Textures) {
    this.#gl = gl;
    this.#textures = textures;
  }

  get list(): LayersList {
    const { drawingBufferWidth, drawingBufferHeight } = this.#gl;
    const drawing = new Set(this.#batches.map(({ id }) => id));
    const idle = [...this.#programs].flatMap(([id, program]) => (drawing.has(id) ? [] : [{ id, program, passes: [] }]));
    return [...this.#batches, ...idle].map((batch) =>
      (isShaded(batch.program) ? ChannelLayer : PaintingLayer).of({
        ...batch,
        textures: this.#textures,
        viewport: [0, 0, drawingBufferWidth, drawingBufferHeight],
      }),
    );
  }

  /** A program that the present picture may come to need, and that has no layer yet. */
  get foreseen(): Program | undefined {
    const drawing = this.#batches.map(({ program }) => program).filter(isShaded);
    return drawing.flatMap(relativesOf).find((program) => !this.#programs.has(programName(program)));
  }

  show(batches: Batch[]): void {
    this.#batches = batches;
    for (const { program } of batches) this.add(program);
  }

  add(program: Program): void {
    this.#programs.set(programName(program), program);
    if (program.curved) this.#textures.colormapsFor(program.sampler === "Float32");
  }

  clear(): void {
    this.#programs.clear();
    this.#batches = [];
  }
}
