import { createStore, type StoreApi } from "zustand/vanilla";
import { namesOnPlane } from "../model/facing.ts";
import type { Point } from "../model/geometry.ts";
import type { Problem } from "../model/problem.ts";
import type { Reading } from "../model/scene.ts";
import { resolveSource } from "../stores/url.ts";
import type { Loader } from "../workers/loader.ts";
import { Windows } from "./channels/windows.ts";
import { Connection } from "./connection.ts";
import { History } from "./history.ts";
import { Layout } from "./layout/layout.ts";
import { encodeView } from "./links/fragment.ts";
import { addressWith, chromeIn } from "./links/parameters.ts";
import { portableView } from "./links/portable-view.ts";
import { cameraAt, roundCamera, zoomOf } from "./navigation/camera.ts";
import { Opener, type Wish } from "./opener.ts";
import type { PlateMap } from "./plate-map/plate-map.ts";
import { Scene } from "./scene/scene.ts";
import { NO_PROGRESS, type State } from "./state.ts";
import { throttle } from "./throttle.ts";
import { type Camera, DEFAULT_VIEW, mergeView, readingOf, type View, type ViewChange } from "./view.ts";

/** Metadata of a large plate arrives in thousands of pieces; the picture follows at this pace. */
const REVISION_MS = 250;

/** One viewer's state, and the ways in which it changes. It touches no DOM. */
export class Session {
  readonly store: StoreApi<State>;
  readonly loader: Loader;
  readonly windows: Windows;
  readonly connection: Connection;
  readonly history: History;
  readonly opener: Opener;
  /** Called before a move that Back should undo. */
  onLeavePlace = () => {};
  /** A camera from a link shows its region whatever the canvas; one set here keeps its scale when the canvas changes. */
  keepsScale = false;
  readonly #revise = throttle(() => this.store.setState(({ revision }) => ({ revision: revision + 1 })), REVISION_MS);
  #tracked = 0;

  constructor(loader: Loader, address: string, canvas: Point) {
    this.loader = loader;
    this.connection = new Connection(loader);
    this.opener = new Opener(this, address);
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

  get link(): string {
    const { scene } = this.state;
    return addressWith(
      this.opener.address,
      scene.sources,
      scene.sources.length > 0 ? encodeView(portableView(this.state, this.windows)) : "",
    );
  }

  /** Resolves when the sources have opened or failed. A source may be a saved View. */
  open(sources: string[], change: ViewChange = {}): Promise<void> {
    return this.opener.open(sources, change);
  }

  setView(change: ViewChange): void {
    const { reading } = this.state.scene;
    const moves = (["system", "tiles"] as const).some(
      (field) => field in change && (change[field] ?? undefined) !== reading[field],
    );
    const lead = this.state.scene.lead?.image;
    const shown = (plane: View["plane"]) => `${plane ?? (lead && namesOnPlane(lead))}`;
    const turns = change.plane !== undefined && shown(change.plane) !== shown(this.state.view.plane);
    if (change.camera !== undefined) this.keepsScale = false;
    this.replaceView(mergeView(this.state.view, moves || turns ? { camera: null, ...change } : change));
  }

  /** The layout is kept, with all that it has worked out, unless something that it depends on has changed. */
  replaceView(view: View, newMap: PlateMap | null = this.state.plateMap ?? null): void {
    const plateMap = newMap ?? undefined;
    const { scene, layout, view: before, plateMap: mapBefore } = this.state;
    if (!this.readsAlike(view) && scene.sources.length > 0) {
      this.opener.reread(view);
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
    this.keepsScale = keepsScale;
  }

  resize(canvas: Point, pixelRatio: number): void {
    const { view, canvas: before } = this.state;
    if (canvas[0] < 1 || canvas[1] < 1) return;
    if (`${canvas}` === `${before}` && pixelRatio === this.state.pixelRatio) return;
    const kept = this.keepsScale && view.camera;
    const camera = kept && { ...kept, ...roundCamera(cameraAt(kept.center, zoomOf(kept, before), canvas)) };
    this.store.setState({ canvas, pixelRatio, ...(camera && { view: { ...view, camera } }) });
  }

  /** The absolute address of a source, as the scene would read it. */
  resolve(source: string): string {
    return resolveSource(source, this.opener.address);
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

  /** Replaces the scene at once, and resolves when the new one has opened or failed. It is for the opener to call. */
  async show({ sources, change, problems }: Wish, onReady?: () => void): Promise<void> {
    if (!this.opener.isFollowing && `${sources}` !== `${this.state.scene.sources}`) this.onLeavePlace();
    this.windows.clear();
    this.state.scene.close();
    const scene = this.#sceneOf(sources, readingOf(change));
    const view = mergeView(DEFAULT_VIEW, change);
    const lasting = this.state.notices.filter(({ code }) => code === "no-webgl2" || code === "drawing");
    this.keepsScale = false;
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

  /** Whether this View needs the sources read just as they have been. */
  readsAlike(view: ViewChange): boolean {
    return JSON.stringify(readingOf(view)) === JSON.stringify(this.state.scene.reading);
  }

  #sceneOf(sources: string[], reading: Reading = {}): Scene {
    const scene: Scene = new Scene(
      this.loader,
      sources,
      this.opener.address,
      () => (scene.backlog > 0 ? this.#revise() : this.#revise.now()),
      reading,
    );
    return scene;
  }
}
