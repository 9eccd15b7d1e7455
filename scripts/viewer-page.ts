import type { Page } from "@playwright/test";
import { decode } from "fast-png";

export type Rgb = [red: number, green: number, blue: number];

export interface Screen {
  width: number;
  height: number;
  /** The colour of the pixel that holds this point, counted from the top left of the stage. */
  at(x: number, y: number): Rgb;
}

type Source = string | string[] | undefined;
type Params = Record<string, string>;

const HIDE_OVERLAYS = ".overlay, .overlay * { visibility: hidden !important; transition: none !important; }";

/** Drives the built site from outside, through its address, its public API and the pixels it puts on screen. */
export class ViewerPage {
  readonly #page: Page;
  readonly #site: string;

  constructor(page: Page, site: string) {
    this.#page = page;
    this.#site = site;
  }

  /** Opens the sources and waits until they are on screen. */
  async goto(source?: Source, params?: Params): Promise<void> {
    await this.visit(source, params);
    await this.call("idle");
  }

  /** Opens the sources without waiting for them. */
  async visit(source: Source = [], params: Params = { ui: "none" }): Promise<void> {
    const url = new URL(this.#site);
    for (const each of [source].flat()) url.searchParams.append("source", each);
    for (const [name, value] of Object.entries(params)) url.searchParams.append(name, value);
    await this.#page.goto(url.href);
  }

  /** Calls a method of `window.coverslip`. */
  call(method: string, argument?: unknown): Promise<unknown> {
    return this.#page.evaluate(
      ({ method, argument }) => {
        const viewer: Record<string, unknown> = { ...window.coverslip };
        if (typeof viewer?.[method] !== "function") throw new Error(`The page has no window.coverslip.${method}.`);
        return viewer[method](argument);
      },
      { method, argument },
    );
  }

  /** What the user sees of the canvas: a screenshot of the stage, without its overlays unless they are asked for. */
  async screen({ overlays = false } = {}): Promise<Screen> {
    const clip = await this.#page.locator("#stage").boundingBox();
    if (!clip) throw new Error("#stage is not visible.");
    const { width, height, channels, data } = decode(
      await this.#page.screenshot({ clip, style: overlays ? undefined : HIDE_OVERLAYS }),
    );
    return {
      width,
      height,
      at(x, y) {
        if (!(x >= 0 && x < width && y >= 0 && y < height)) {
          throw new RangeError(`(${x}, ${y}) is outside the ${width} x ${height} stage.`);
        }
        const offset = (Math.floor(y) * width + Math.floor(x)) * channels;
        return [data[offset] ?? 0, data[offset + 1] ?? 0, data[offset + 2] ?? 0];
      },
    };
  }
}
