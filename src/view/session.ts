import { createStore, type StoreApi } from "zustand/vanilla";
import type { Point } from "../model/geometry.ts";
import { type Problem, warning } from "../model/problem.ts";
import { resolveSource } from "../stores/url.ts";
import type { Loader } from "../workers/loader.ts";
import { cameraAt, zoomOf } from "./camera.ts";
import { Connection } from "./connection.ts";
import { decodeView, encodeView } from "./fragment.ts";
import { Layout, placedAt } from "./layout.ts";
import { addressWith, chromeIn, sourcesIn } from "./parameters.ts";
import type { PlateMap } from "./plate-map.ts";
import { Scene } from "./scene.ts";
import { NO_PROGRESS, type State } from "./state.ts";
import { throttle } from "./throttle.ts";
import { type Camera, DEFAULT_VIEW, mergeView, type View, type ViewChange } from "./view.ts";
import { cameraFromViewState } from "./vizarr.ts";
import { portableView } from "./whole-view.ts";
import { Windows } from "./windows.ts";

/** Metadata of a large plate arrives in thousands of pieces; the picture follows at this pace. */
const REVISION_MS = 250;

/** One viewer's state, and the ways in which it changes. It touches no DOM. */
export class Session {
  readonly store: StoreApi<State>;
  readonly loader: Loader;
  readonly windows: Windows;
  readonly connection: Connection;
  /** Called before a move that Back should undo. */
  onLeavePlace = () => {};
  readonly #revise = throttle(() => this.store.setState(({ revision }) => ({ revision: revision + 1 })), REVISION_MS);
  /** The page's address, as far as it is not about sources or the View. */
  #address: string;
  /** A camera from a link shows its region whatever the canvas; one set here keeps its scale when the canvas changes. */
  #keepsScale = false;
  #tracked = 0;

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
      this.#address,
      scene.sources,
      scene.sources.length > 0 ? encodeView(portableView(this.state, this.windows)) : "",
    );
  }

  /** Resolves when the sources have opened or failed. */
  async open(sources: string[], change: ViewChange = {}, notices: Problem[] = []): Promise<void> {
    this.connection.restart();
    this.windows.clear();
    this.state.scene.close();
    const scene = this.#sceneOf(sources, change.system ?? undefined);
    const view = mergeView(DEFAULT_VIEW, change);
    const lasting = this.state.notices.filter(({ code }) => code === "no-webgl2" || code === "drawing");
    this.#keepsScale = false;
    this.store.setState({
      scene,
      view,
      layout: new Layout(scene, view.layout ?? {}, view.camera?.cell),
      glide: undefined,
      plateMap: undefined,
      progress: NO_PROGRESS,
      allowedBytes: 0,
      editing: undefined,
      notices: [...lasting, ...notices],
    });
    await scene.ready;
    this.#revise.now();
  }

  /** Shows what an address of this viewer describes. Sources that are already open stay so. */
  async follow(address: string): Promise<void> {
    this.#address = address;
    const { hash, searchParams } = new URL(address);
    const sources = sourcesIn(address);
    const { change, problems } = decodeView(hash.slice(1));
    if (sources.length > 0 && `${sources}` === `${this.state.scene.sources}`) {
      this.#keepsScale = false;
      this.replaceView(mergeView(DEFAULT_VIEW, change ?? {}));
      this.withdraw("link");
      for (const problem of problems) this.notify(problem);
      return;
    }
    const opening = this.open(sources, change, problems);
    const { scene } = this.state;
    const viewState = change ? null : searchParams.get("viewState");
    // This is chained before the scene is announced, so that no tile of the fitted view is asked for.
    if (viewState !== null) void scene.ready.then(() => scene === this.state.scene && this.#adoptViewState(viewState));
    await opening;
  }

  setView(change: ViewChange): void {
    const moves = "system" in change && (change.system ?? undefined) !== this.state.scene.system;
    if (change.camera !== undefined) this.#keepsScale = false;
    this.replaceView(mergeView(this.state.view, moves ? { camera: null, ...change } : change));
  }

  /** The layout is kept, with all that it has worked out, unless something that it depends on has changed. */
  replaceView(view: View, newMap: PlateMap | null = this.state.plateMap ?? null): void {
    const plateMap = newMap ?? undefined;
    const { scene, layout, view: before, plateMap: mapBefore } = this.state;
    // Readers place images in the chosen coordinate system, so another one means reading again.
    if ((view.system ?? undefined) !== scene.system && scene.sources.length > 0) {
      void this.open(scene.sources, view);
      return;
    }
    const filters = view.table?.filters;
    const sameFilter = filters === before.table?.filters && (plateMap === mapBefore || !filters?.length);
    if (sameFilter && view.layout === before.layout && `${view.camera?.cell}` === `${before.camera?.cell}`) {
      this.store.setState({ view, layout, plateMap });
      return;
    }
    const options =
      plateMap && filters?.length ? { ...view.layout, only: plateMap.matching(filters) } : (view.layout ?? {});
    this.store.setState({ view, layout: new Layout(scene, options, view.camera?.cell), plateMap });
  }

  /** Sets a camera that was worked out for the present layout. It keeps its scale, or else its region, on a resize. */
  setCamera(camera: Camera, keepsScale = true): void {
    const { cell } = this.state.layout;
    this.setView({ camera: { center: camera.center, size: camera.size, ...(cell && { cell }) } });
    this.#keepsScale = keepsScale;
  }

  resize(canvas: Point, pixelRatio: number): void {
    const { view, canvas: before } = this.state;
    if (canvas[0] < 1 || canvas[1] < 1) return;
    if (`${canvas}` === `${before}` && pixelRatio === this.state.pixelRatio) return;
    const kept = this.#keepsScale && view.camera;
    const camera = kept && { ...kept, ...cameraAt(kept.center, zoomOf(kept, before), canvas) };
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

  #sceneOf(sources: string[], system?: string): Scene {
    const scene: Scene = new Scene(
      this.loader,
      sources,
      this.#address,
      () => (scene.backlog > 0 ? this.#revise() : this.#revise.now()),
      system,
    );
    return scene;
  }

  #adoptViewState(text: string): void {
    const { scene, layout, canvas } = this.state;
    const site = scene.lead && layout.locate(scene.lead);
    const placed = site && placedAt(site);
    if (!placed) return;
    const camera = cameraFromViewState(text, placed, canvas);
    if (camera) this.setCamera(camera);
    else this.notify(warning("link", "The viewState in this link does not point at the image, so all of it is shown."));
  }
}
