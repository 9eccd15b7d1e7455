/** From an address, sources or a saved View to what a session shows. An opening is given up once another has begun. */

import { type Problem, toProblem, ViewerError } from "../model/problem.ts";
import { decodeView } from "./links/fragment.ts";
import { fragmentIn, sourcesIn, withLiteralPlus } from "./links/parameters.ts";
import { adoptQuery, viewInQuery } from "./links/query-view.ts";
import type { Session } from "./session.ts";
import { DEFAULT_VIEW, mergeView, type View, type ViewChange } from "./view.ts";

/** Zarr's own documents stand for their folders. */
const MAY_BE_VIEW_FILE = /(?<!\/zarr)\.json\s*($|[?#])/i;

/** What is to be shown, and what was wrong with the link or the file that said so. */
export interface Wish {
  sources: string[];
  change: ViewChange;
  problems: Problem[];
}

type IsCurrent = () => boolean;

export class Opener {
  /** The page's address, as far as it is not about sources or the View. */
  address: string;
  /** Whether it is catching up with its address, so that changes are not the user's. */
  isFollowing = false;
  readonly #session: Session;
  /** The address that was last followed, if nothing of it opened. */
  #unfulfilled: string | undefined;
  /** How many sources are being read in case they are saved Views. */
  #viewFiles = 0;
  #turn = 0;
  #opening = Promise.resolve();

  constructor(session: Session, address: string) {
    this.#session = session;
    this.address = address;
  }

  /** Whether an address or a saved View has yet to have its say, which would undo a change made now. */
  get awaitsView(): boolean {
    return this.isFollowing || this.#viewFiles > 0;
  }

  get hasFailedAddress(): boolean {
    return this.#unfulfilled !== undefined;
  }

  /** Resolves when what was last asked for has opened or failed. */
  async ready(): Promise<void> {
    for (let awaited: unknown; awaited !== this.#opening; ) {
      awaited = this.#opening;
      await awaited;
    }
  }

  open(sources: string[], change: ViewChange): Promise<void> {
    return this.#begin((isCurrent) => this.#open({ sources, change, problems: [] }, isCurrent));
  }

  /** Shows what an address of a viewer describes. Sources that are already open stay so, and then `kept` holds too. */
  follow(address: string, kept: ViewChange = {}): Promise<void> {
    this.address = address;
    return this.#begin(async (isCurrent) => {
      const hasFailed = () => isCurrent() && !this.#session.state.scene.lead;
      await this.#follow(address, isCurrent, kept);
      const literal = withLiteralPlus(address);
      if (hasFailed() && literal !== address) await this.#follow(literal, isCurrent);
      if (hasFailed()) this.#unfulfilled = address;
    }, true);
  }

  /** Tries the same sources again, as with credentials, and keeps the view that their link gave. */
  reopen(): Promise<void> {
    const { scene, view } = this.#session.state;
    return this.#unfulfilled ? this.follow(this.#unfulfilled) : this.open(scene.sources, view);
  }

  /** Reads the same sources in another way. Unlike `open` it never waits: the View changes at once, as undo relies on. */
  reread(view: View): void {
    const session = this.#session;
    session.connection.restart();
    void this.#begin(() => session.show({ sources: session.state.scene.sources, change: view, problems: [] }));
  }

  #begin(work: (isCurrent: IsCurrent) => Promise<void>, isFollowing = false): Promise<void> {
    const turn = ++this.#turn;
    const isCurrent = () => turn === this.#turn;
    this.isFollowing = isFollowing;
    this.#unfulfilled = undefined;
    this.#opening = work(isCurrent).finally(() => {
      if (isCurrent()) this.isFollowing = false;
    });
    return this.#opening;
  }

  async #follow(address: string, isCurrent: IsCurrent, kept: ViewChange = {}): Promise<void> {
    const session = this.#session;
    const sources = sourcesIn(address);
    const linked = decodeView(fragmentIn(address));
    const { change, problems } = linked.change ? { change: linked.change, problems: [] } : viewInQuery(address);
    const wish = { sources, change, problems: [...linked.problems, ...problems] };
    const adopt = () => linked.change || adoptQuery(session, address);
    const { scene } = session.state;
    const isOpen = scene.lead && `${sources}` === `${scene.sources}` && session.readsAlike(change);
    if (!isOpen) return this.#open(wish, isCurrent, adopt);
    session.keepsScale = false;
    session.replaceView(mergeView(DEFAULT_VIEW, { ...change, ...kept }));
    for (const code of ["link", "query"]) session.withdraw(code);
    for (const problem of wish.problems) session.notify(problem);
    adopt();
  }

  async #open(wish: Wish, isCurrent: IsCurrent, onReady?: () => void): Promise<void> {
    const session = this.#session;
    const [only = ""] = wish.sources;
    session.connection.restart();
    if (wish.sources.length !== 1 || !MAY_BE_VIEW_FILE.test(only)) return session.show(wish, onReady);
    this.#viewFiles++;
    try {
      const saved = await session.track(
        import("./links/view-file.ts").then((file) => file.readViewFile(session, only)),
      );
      if (!isCurrent()) return;
      if (!saved) return session.show(wish, onReady);
      const sources = saved.sources.length > 0 ? saved.sources : session.state.scene.sources;
      if (sources.length === 0) {
        throw new ViewerError("view-file", "This saved view names no source. Open the image first.");
      }
      const problems = [...saved.problems, ...wish.problems];
      return session.show({ sources, change: { ...saved.change, ...wish.change }, problems });
    } catch (error) {
      if (isCurrent()) session.notify(toProblem(error));
    } finally {
      this.#viewFiles--;
    }
  }
}
