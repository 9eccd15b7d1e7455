/** The design of a synthetic dose-response screen. The compounds are invented. */

import { type Cell, divide } from "../culture/cell.ts";
import type { Stain } from "../culture/specimen.ts";

/** What becomes of a cell. */
export interface Fate {
  name: string;
  change(cell: Cell): Cell;
}

export interface Compound {
  name: string;
  /** The dose, in µM, that has half the full effect. */
  halfDose: number;
  fate: Fate;
  /** At full effect: the share of cells that remain, and the brightness of each stain. */
  survival: number;
  gains: Record<Stain, number>;
}

export interface Treatment {
  compound: Compound;
  dose: number;
  role: string;
  /** From 0 to 1. */
  effect: number;
}

export const NORMAL: Fate = { name: "interphase", change: (cell) => cell };
export const MITOTIC: Fate = { name: "mitotic", change: (cell) => divide(cell, 0) };

function reshaped(name: string, spread: number, nucleus: number, phenotype: Cell["phenotype"]): Fate {
  return {
    name,
    change: (cell) => ({
      ...cell,
      phenotype,
      radius: spread * cell.radius,
      nucleus: { long: nucleus * cell.nucleus.long, short: nucleus * cell.nucleus.short },
    }),
  };
}

const VEHICLE: Compound = {
  name: "Vehicle",
  halfDose: 1,
  fate: NORMAL,
  survival: 1,
  gains: { dna: 1, tubulin: 1, mitochondria: 1 },
};

const TOXIN: Compound = {
  name: "Mockosporine",
  halfDose: 0.1,
  fate: reshaped("dying", 0.3, 0.62, { microtubules: 0.3, fusion: 0 }),
  survival: 0.45,
  gains: { dna: 1.6, tubulin: 0.7, mitochondria: 1 },
};

const COMPOUNDS: Compound[] = [
  {
    name: "Fictazole",
    halfDose: 0.1,
    fate: reshaped("depolymerised", 0.9, 1, { microtubules: 0.04, fusion: 1.2 }),
    survival: 0.95,
    gains: { dna: 0.9, tubulin: 0.5, mitochondria: 2.6 },
  },
  {
    name: "Imagitaxel",
    halfDose: 0.3,
    fate: reshaped("stabilised", 0.8, 0.9, { microtubules: 1, fusion: 0.05 }),
    survival: 0.95,
    gains: { dna: 0.7, tubulin: 2.5, mitochondria: 0.6 },
  },
  {
    name: "Simulubicin",
    halfDose: 0.15,
    fate: reshaped("enlarged", 0.9, 1.6, { microtubules: 0.5, fusion: 0.2 }),
    survival: 0.9,
    gains: { dna: 1.15, tubulin: 0.6, mitochondria: 0.6 },
  },
  {
    name: "Pretendesib",
    halfDose: 1,
    fate: MITOTIC,
    survival: 0.8,
    gains: { dna: 1.3, tubulin: 1.4, mitochondria: 1.4 },
  },
];

const DOSES = [0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 30];

/** Controls fill the outer columns. Between them, each compound rises in dose along two rows. */
export function treatmentAt(row: number, column: number): Treatment {
  if (column === 0) return treat(VEHICLE, 0, "Negative control");
  const [compound, dose] = [COMPOUNDS[row >> 1], DOSES[column - 1]];
  return compound && dose ? treat(compound, dose, "Sample") : treat(TOXIN, 10, "Positive control");
}

function treat(compound: Compound, dose: number, role: string): Treatment {
  return { compound, dose, role, effect: dose ** 0.8 / (dose ** 0.8 + compound.halfDose ** 0.8) };
}
