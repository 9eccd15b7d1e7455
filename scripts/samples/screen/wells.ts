import { STAINS } from "../channels.ts";
import type { Cell } from "../culture/cell.ts";
import { populate } from "../culture/population.ts";
import { mix } from "../geometry.ts";
import { snap } from "../imaging/microscope.ts";
import type { Plane } from "../imaging/plane.ts";
import { Random } from "../random.ts";
import { Raster } from "../raster.ts";
import { Sprites, stamp } from "./sprites.ts";
import { MITOTIC, NORMAL, type Treatment } from "./treatments.ts";

export interface Well {
  /** One for each of `STAINS`. */
  planes: Plane[];
  nuclei: Plane;
  /** The name of each cell's fate, by its label. */
  fates: Map<number, string>;
}

/** How far, in pixels, one well's view of the population may lie from another's. */
const PLAY = 72;
const MITOTIC_INDEX = 0.04;

/**
 * Makes square wells from a single population, since drawing thousands of cells would take a minute. Each well shows
 * another part of it, turned another way, and deals each cell a fate by chance.
 */
export class WellMaker {
  readonly #random = new Random(11);
  readonly #raster: Raster;
  readonly #population: Cell[];
  readonly #sprites: Sprites;

  constructor(size: number, pixelSize: number) {
    this.#raster = new Raster({ width: size, height: size, pixelSize });
    const whole = { width: size + PLAY, height: size + PLAY, pixelSize };
    this.#population = populate({ seed: 3, density: 480, mitoticIndex: 0 }, whole, 0);
    this.#sprites = new Sprites(this.#population, pixelSize);
  }

  make({ compound, effect }: Treatment): Well {
    const random = this.#random.fork();
    const offset = () => Math.floor(random.between(0, PLAY));
    const toss = () => random.next() < 0.5;
    const window = { x: offset(), y: offset(), flipX: toss(), flipY: toss(), transpose: toss() };

    const survivors = this.#population.filter(() => random.next() < 0.96 * mix(1, compound.survival, effect));
    const cells = survivors.map((cell) => {
      const unharmed = random.next() < MITOTIC_INDEX ? MITOTIC : NORMAL;
      const fate = random.next() < effect ? compound.fate : unharmed;
      return { label: cell.label, fate, sprite: this.#sprites.get(cell, fate) };
    });

    const raster = this.#raster;
    const planes = STAINS.map((stain) => {
      raster.values.fill(0);
      for (const { sprite } of cells) {
        const gain = mix(1, compound.gains[stain], effect) * random.between(0.88, 1.12);
        stamp(raster, window, sprite[stain], gain);
      }
      return snap(raster, random);
    });
    raster.values.fill(0);
    for (const { sprite } of cells) stamp(raster, window, sprite.nuclei);
    return {
      planes,
      nuclei: { ...raster.frame, counts: new Uint16Array(raster.values) },
      fates: new Map(cells.map(({ label, fate }) => [label, fate.name])),
    };
  }
}
