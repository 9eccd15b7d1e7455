import { bearing, curve, distance, mix, move, type Point, TURN } from "../geometry.ts";
import { noise } from "../noise.ts";
import { Random } from "../random.ts";
import type { Cell } from "./cell.ts";

const DIRECTIONS = 360;

/** The edge of a spread cell, as its distance from the centre in each direction. */
export class Outline {
  readonly centre: Point;
  /** The greatest of those distances. */
  readonly extent: number;
  readonly #radii: number[];

  constructor(cell: Cell, population: Cell[]) {
    const neighbours = population.filter((other) => other !== cell && distance(cell.centre, other.centre) < 130);
    const borders = neighbours.map((other) => borderWith(cell, other));
    const room = (angle: number) => roomWithin(borders, Math.cos(angle), Math.sin(angle));
    const free = toRadii(cell.centre, edgeBetween(cell, adhesions(cell, room)));
    this.centre = cell.centre;
    this.#radii = free.map((radius, i) => {
      const angle = (i / DIRECTIONS) * TURN;
      const { x, y } = move(cell.centre, angle, radius);
      const ruffle = 0.9 * noise(x / 5, y / 5 + cell.time / 9) + 0.3 * noise(x / 1.6, y / 1.6);
      return Math.max(softMin(radius, room(angle)) + ruffle, cell.nucleus.long + 1.5);
    });
    this.extent = Math.max(...this.#radii);
  }

  radius(angle: number): number {
    const position = (angle / TURN - Math.floor(angle / TURN)) * DIRECTIONS;
    const i = Math.floor(position);
    return mix(this.#radii[i % DIRECTIONS] ?? 0, this.#radii[(i + 1) % DIRECTIONS] ?? 0, position - i);
  }

  /** How far inside the edge a point lies, along the line from the centre. Negative outside. */
  depth(point: Point): number {
    return this.radius(bearing(this.centre, point)) - distance(this.centre, point);
  }
}

/** The straight border between two cells, as the direction to it divided by its distance. */
function borderWith(cell: Cell, other: Cell): Point {
  const gap = distance(cell.centre, other.centre);
  const reach = other.mitosis === undefined ? gap / 2 + 0.5 : gap - other.radius - 1;
  return move({ x: 0, y: 0 }, bearing(cell.centre, other.centre), 1 / reach);
}

/** How far a cell can reach in one direction before it meets a border. */
function roomWithin(borders: Point[], cos: number, sin: number): number {
  return 1 / borders.reduce((nearest, { x, y }) => Math.max(nearest, x * cos + y * sin), 0);
}

function softMin(a: number, b: number): number {
  return (a ** -12 + b ** -12) ** (-1 / 12);
}

/** The corners at which the cell grips the glass, in order around it. */
function adhesions(cell: Cell, room: (angle: number) => number): Point[] {
  const random = new Random(cell.seed);
  const count = Math.floor(random.between(5, 8));
  const stretch = random.between(0.15, 0.42);
  return Array.from({ length: count }, (_, i) => {
    const turn = ((i + random.between(-0.25, 0.25)) / count) * TURN;
    const crawl = 0.12 * Math.sin(random.angle() + cell.time / 9);
    const reach = cell.radius * (random.between(1.05, 1.6) + crawl) * (1 + stretch * Math.cos(2 * turn));
    return move(cell.centre, cell.heading + turn, Math.min(reach, 1.2 * room(cell.heading + turn)));
  });
}

/** Between adhesions an edge mostly sags under tension; now and then it bulges as a lamellipodium. */
function edgeBetween(cell: Cell, corners: Point[]): Point[] {
  const random = new Random(cell.seed + 1);
  return corners.flatMap((from, i) => {
    const to = corners[(i + 1) % corners.length] ?? from;
    const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
    const bulge = random.next() < 0.3 ? random.between(1.25, 1.55) : random.between(0.5, 0.8);
    const control = move(cell.centre, bearing(cell.centre, middle), bulge * distance(cell.centre, middle));
    return curve(from, control, to, DIRECTIONS);
  });
}

function toRadii(centre: Point, edge: Point[]): number[] {
  const radii = new Array<number>(DIRECTIONS).fill(0);
  for (const point of edge) {
    radii[Math.round((bearing(centre, point) / TURN + 1) * DIRECTIONS) % DIRECTIONS] = distance(centre, point);
  }
  return radii;
}
