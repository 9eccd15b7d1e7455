/** Importing this defines `<coverslip-viewer>`. */

import { type EmbeddedViewer, type EmbedOptions, embed } from "./client.ts";
import { EVENTS } from "./contract.ts";

const STYLE = ":host { display: block; aspect-ratio: 4 / 3; background: #000 } :host([hidden]) { display: none }";

/** Served with the site, this script lies beside the viewer. A variable keeps bundlers from taking it for an asset. */
const scriptAddress = import.meta.url;

/** On a server there is no DOM, and importing this does nothing. */
const Base: typeof HTMLElement = globalThis.HTMLElement ?? Object;

/**
 * Its attributes are the options of `embed`; `view` is JSON, and `source` is one address or a JSON list of them.
 * The viewer's events come as `coverslip-view`, `coverslip-select` and so on, and bubble.
 */
export class CoverslipViewer extends Base {
  static observedAttributes = ["site", "source", "view", "ui"];
  readonly #root = this.attachShadow({ mode: "open" });
  #viewer: EmbeddedViewer | undefined;
  #isStale = false;

  /** The API. Changing an attribute loads the frame anew, and gives another. */
  get viewer(): EmbeddedViewer {
    if (!this.isConnected) throw new Error("A <coverslip-viewer> has no viewer until it is in the page.");
    if (this.#viewer && !this.#isStale) return this.#viewer;
    this.#viewer?.close();
    this.#isStale = false;
    this.#root.replaceChildren(Object.assign(document.createElement("style"), { textContent: STYLE }));
    const viewer = embed(this.#root, this.#options());
    for (const event of EVENTS) {
      viewer.on(event, (detail) =>
        this.dispatchEvent(new CustomEvent(`coverslip-${event}`, { detail, bubbles: true })),
      );
    }
    this.#viewer = viewer;
    return viewer;
  }

  connectedCallback(): void {
    this.#refresh();
  }

  disconnectedCallback(): void {
    this.#viewer?.close();
    this.#viewer = undefined;
  }

  attributeChangedCallback(_: string, before: string | null, now: string | null): void {
    if (before !== now) this.#refresh();
  }

  /** Attributes that are set together load the frame once. */
  #refresh(): void {
    this.#isStale = true;
    queueMicrotask(() => this.isConnected && this.viewer);
  }

  #options(): EmbedOptions {
    const [site, source, view, ui, title] = [...CoverslipViewer.observedAttributes, "title"].map(
      (name) => this.getAttribute(name) || undefined,
    );
    return {
      site: site ?? new URL(".", scriptAddress).href,
      source: source?.startsWith("[") ? JSON.parse(source) : source,
      view: view && JSON.parse(view),
      ui: ui === "full" || ui === "minimal" || ui === "none" ? ui : undefined,
      title,
    };
  }
}

declare global {
  interface HTMLElementTagNameMap {
    "coverslip-viewer": CoverslipViewer;
  }
}

if (globalThis.customElements && !customElements.get("coverslip-viewer")) {
  customElements.define("coverslip-viewer", CoverslipViewer);
}
