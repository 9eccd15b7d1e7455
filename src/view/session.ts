import { createStore, type StoreApi } from "zustand/vanilla";
import { namesOnPlane } from "../model/facing.ts";
import type { Point } from "../model/geometry.ts";
import { type Problem, toProblem, ViewerError } from "../model/problem.ts";
import type { Reading } from "../model/scene.ts";
import { resolveSource } from "../stores/url.ts";
import type { Loader } from "../workers/loader.ts";
import { Windows } from "./channels/windows.ts";
import { Connection } from "./connection.ts";
import { History } from "./history.ts";
import { Layout } from "./layout/layout.ts";
import { decodeView, encodeView } from "./links/fragment.ts";
import { addressWith, chromeIn, fragmentIn, sourcesIn, withLiteralPlus } from "./links/parameters.ts";
import { portableView } from "./links/portable-view.ts";
import { adoptQuery, viewInQuery } from "./links/query-view.ts";
import { cameraAt, roundCamera, zoomOf } from "./navigation/camera.ts";
import type { PlateMap } from "./plate-map/plate-map.ts";
import { Scene } from "./scene/scene.ts";
import { NO_PROGRESS, type State } from "./state.ts";
import { throttle } from "./throttle.ts";
import { type Camera, DEFAULT_VIEW, mergeView, readingOf, type View, type ViewChange } from "./view.ts";

/** Metadata of a large plate arrives in thousands of pieces; the picture follows at this pace. */
const REVISION_MS = 250;

/** Zarr's own documents stand for their folders. */
const MAY_BE_VIEW_FILE = /(?<!\/zarr)\.json\s*($|[?#])/i;

/** What is to be shown, and what was wrong with the link or the file that said so. */
interface Wish {
  sources: string[];
  change: ViewChange;
  problems: Problem[];
}

/** One viewer's state, and the ways in which it changes. It touches no DOM. */
export class Session {
  readonly store: StoreApi<State>;
  readonly loader: Loader;
  readonly windows: Windows;
  readonly connection: Connection;
  readonly history: History;
  /** Called before a move that Back should undo. */
  onLeavePlace = () => {};
  /** Whether it is catching up with its address, so that changes are not the user's. */
  isFollowing = false;
  readonly #revise = throttle(() => this.store.setState(({ revision }) => ({ revision: revision + 1 })), REVISION_MS);
  /** The page's address, as far as it is not about sources or the View. */
  #address: string;
  /** A camera from a link shows its region whatever the canvas; one set here keeps its scale when the canvas changes. */
  #keepsScale = false;
  #tracked = 0;
  /** The address that was last followed, if nothing of it opened. */
  #unfulfilled: string | undefined;
  /** How many sources are being read in case they are saved Views. */
  #viewFiles = 0;
  #turn = 0;
  #opening = Promise.resolve();

  constructor(loader: Loader, address: string, canvas: Point) {
    this.loader = loader;
    this.connection = new Connection(loader);
    this.#address = address;
    this.windows = new Windows(loader, () => this.#revise.now());
    const scene = this.#sceneOf([]);
    this.store = createStore<State>(() => ({
      chrome: chromeIn(address),
      view: DEFAULT_VIEW,
      scene,
      layout: new Layout(scene, {}),
      revision: 0,
      retries: 0,
      allowedBytes: 0,
      canvas,
      pixelRatio: 1,
      pointer: undefined,
      editing: undefined,
      glide: undefined,
      plateMap: undefined,
      progress: NO_PROGRESS,
      notices: [],
    }));
    this.history = new History(this);
  }

  get state(): State {
    return this.store.getState();
  }

  /** Whether metadata or measurements are still to come, or to be announced. */
  get isBusy(): boolean {
    const { scene } = this.state;
    return (
      this.#tracked > 0 || !scene.isReady || scene.backlog > 0 || this.windows.backlog > 0 || this.#revise.isPending()
    );
  }

  /** Whether an address or a saved View has yet to have its say, which would undo a change made now. */
  get awaitsView(): boolean {
    return this.isFollowing || this.#viewFiles > 0;
  }

  get hasFailedAddress(): boolean {
    return this.#unfulfilled !== undefined;
  }

  get link(): string {
    const { scene } = this.state;
    return addressWith(
      this.#address,
      scene.sources,
      scene.sources.length > 0 ? encodeView(portableView(this.state, this.windows)) : "",
    );
  }

  /** Resolves when what was last asked for has opened or failed. */
  async ready(): Promise<void> {
    for (let awaited: unknown; awaited !== this.#opening; ) {
      awaited = this.#opening;
      await awaited;
    }
  }

  /** Resolves when the sources have opened or failed. A source may be a saved View. */
  open(sources: string[], change: ViewChange = {}): Promise<void> {
    return this.#begin((isCurrent) => this.#open({ sources, change, problems: [] }, isCurrent));
  }

  /** Shows what an address of a viewer describes. Sources that are already open stay so, and then `kept` holds too. */
  follow(address: string, kept: ViewChange = {}): Promise<void> {
    this.#address = address;
    return this.#begin(async (isCurrent) => {
      await this.#follow(address, isCurrent, kept);
      const literal = withLiteralPlus(address);
      if (isCurrent() && !this.state.scene.lead && literal !== address) await this.#follow(literal, isCurrent);
      if (isCurrent() && !this.state.scene.lead) this.#unfulfilled = address;
    }, true);
  }

  /** Tries the same sources again, as with credentials, and keeps the view that their link gave. */
  reopen(): Promise<void> {
    const { scene, view } = this.state;
    return this.#unfulfilled ? this.follow(this.#unfulfilled) : this.open(scene.sources, view);
  }

  setView(change: ViewChange): void {
    const { reading } = this.state.scene;
    const moves = (["system", "tiles"] as const).some(
      (field) => field in change && (change[field] ?? undefined) !== reading[field],
    );
    const lead = this.state.scene.lead?.image;
    const shown = (plane: View["plane"]) => `${plane ?? (lead && namesOnPlane(lead))}`;
    const turns = change.plane !== undefined && shown(change.plane) !== shown(this.state.view.plane);
    if (change.camera !== undefined) this.#keepsScale = false;
    this.replaceView(mergeView(this.state.view, moves || turns ? { camera: null, ...change } : change));
  }

  /** The layout is kept, with all that it has worked out, unless something that it depends on has changed. */
  replaceView(view: View, newMap: PlateMap | null = this.state.plateMap ?? null): void {
    const plateMap = newMap ?? undefined;
    const { scene, layout, view: before, plateMap: mapBefore } = this.state;
    if (!this.#readsAlike(view) && scene.sources.length > 0) {
      // Not by way of `open`, which may wait: the View changes at once, as undo relies on.
      this.connection.restart();
      void this.#begin(() => this.#show({ sources: scene.sources, change: view, problems: [] }));
      return;
    }
    const filters = view.table?.filters;
    const sameFilter = filters === before.table?.filters && (plateMap === mapBefore || !filters?.length);
    const sameShape = `${view.camera?.cell} ${view.plane}` === `${before.camera?.cell} ${before.plane}`;
    if (sameFilter && sameShape && view.layout === before.layout) {
      this.store.setState({ view, layout, plateMap });
      return;
    }
    const options =
      plateMap && filters?.length ? { ...view.layout, only: plateMap.matching(filters) } : (view.layout ?? {});
    this.store.setState({ view, layout: new Layout(scene, options, view.camera?.cell, view.plane), plateMap });
  }

  /** Sets a camera that was worked out for the present layout. It keeps its scale, or else its region, on a resize. */
  setCamera(camera: Camera, keepsScale = true): void {
    const { cell } = this.state.layout;
    this.setView({ camera: { ...roundCamera(camera), ...(cell && { cell }) } });
    this.#keepsScale = keepsScale;
  }

  resize(canvas: Point, pixelRatio: number): void {
    const { view, canvas: before } = this.state;
    if (canvas[0] < 1 || canvas[1] < 1) return;
    if (`${canvas}` === `${before}` && pixelRatio === this.state.pixelRatio) return;
    const kept = this.#keepsScale && view.camera;
    const camera = kept && { ...kept, ...roundCamera(cameraAt(kept.center, zoomOf(kept, before), canvas)) };
    this.store.setState({ canvas, pixelRatio, ...(camera && { view: { ...view, camera } }) });
  }

  /** The absolute address of a source, as the scene would read it. */
  resolve(source: string): string {
    return resolveSource(source, this.#address);
  }

  /** Counts work that is about to change the View as keeping the session busy. */
  track<T>(work: Promise<T>): Promise<T> {
    this.#tracked++;
    return work.finally(() => {
      this.#tracked--;
      this.#revise();
    });
  }

  notify(problem: Problem): void {
    this.store.setState(({ notices }) => ({
      notices: [...notices.filter(({ code }) => code !== problem.code), problem],
    }));
  }

  withdraw(code: string): void {
    this.store.setState(({ notices }) => ({ notices: notices.filter((notice) => notice.code !== code) }));
  }

  /** An opening is given up once another has begun. */
  #begin(work: (isCurrent: () => boolean) => Promise<void>, isFollowing = false): Promise<void> {
    const turn = ++this.#turn;
    const isCurrent = () => turn === this.#turn;
    this.isFollowing = isFollowing;
    this.#unfulfilled = undefined;
    this.#opening = work(isCurrent).finally(() => {
      if (isCurrent()) this.isFollowing = false;
    });
    return this.#opening;
  }

  async #follow(address: string, isCurrent: () => boolean, kept: ViewChange = {}): Promise<void> {
    const sources = sourcesIn(address);
    const linked = decodeView(fragmentIn(address));
    const { change, problems } = linked.change ? { change: {}, problems: [] } : viewInQuery(address);
    const wish = { sources, change: linked.change ?? change, problems: [...linked.problems, ...problems] };
    const adopt = () => linked.change || adoptQuery(this, address);
    const { scene } = this.state;
    const isOpen = scene.lead && `${sources}` === `${scene.sources}` && this.#readsAlike(wish.change);
    if (!isOpen) return this.#open(wish, isCurrent, adopt);
    this.#keepsScale = false;
    this.replaceView(mergeView(DEFAULT_VIEW, { ...wish.change, ...kept }));
    for (const code of ["link", "query"]) this.withdraw(code);
    for (const problem of wish.problems) this.notify(problem);
    adopt();
  }

  async #open(wish: Wish, isCurrent: () => boolean, onReady?: () => void): Promise<void> {
    const [only = ""] = wish.sources;
    this.connection.restart();
    if (wish.sources.length !== 1 || !MAY_BE_VIEW_FILE.test(only)) return this.#show(wish, onReady);
    this.#viewFiles++;
    try {
      const saved = await this.track(import("./links/view-file.ts").then((file) => file.readViewFile(this, only)));
      if (!isCurrent()) return;
      if (!saved) return this.#show(wish, onReady);
      const sources = saved.sources.length > 0 ? saved.sources : this.state.scene.sources;
      if (sources.length === 0)
        throw new ViewerError("view-file", "This saved view names no source. Open the image first.");
      const problems = [...saved.problems, ...wish.problems];
      return this.#show({ sources, change: { ...saved.change, ...wish.change }, problems });
    } catch (error) {
      if (isCurrent()) this.notify(toProblem(error));
    } finally {
      this.#viewFiles--;
    }
  }

  async #show({ sources, change, problems }: Wish, onReady?: () => void): Promise<void> {
    if (!this.isFollowing && `${sources}` !== `${this.state.scene.sources}`) this.onLeavePlace();
    this.windows.clear();
    this.state.scene.close();
    const scene = this.#sceneOf(sources, readingOf(change));
    const view = mergeView(DEFAULT_VIEW, change);
    const lasting = this.state.notices.filter(({ code }) => code === "no-webgl2" || code === "drawing");
    this.#keepsScale = false;
    this.store.setState({
      scene,
      view,
      layout: new Layout(scene, view.layout ?? {}, view.camera?.cell, view.plane),
      glide: undefined,
      plateMap: undefined,
      progress: NO_PROGRESS,
      allowedBytes: 0,
      editing: undefined,
      notices: [...lasting, ...problems],
    });
    await scene.ready;
    // This comes before the scene is announced, so that no tile of the fitted view is asked for.
    if (scene === this.state.scene) onReady?.();
    this.#revise.now();
  }

  #readsAlike(view: ViewChange): boolean {
    return JSON.stringify(readingOf(view)) === JSON.stringify(this.state.scene.reading);
  }

  #sceneOf(sources: string[], reading: Reading = {}): Scene {
    const scene: Scene = new Scene(
      this.loader,
      sources,
      this.#address,
      () => (scene.backlog > 0 ? this.#revise() : this.#revise.now()),
      reading,
    );
    return scene;
  }
}
