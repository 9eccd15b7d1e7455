import { toProblem, ViewerError } from "../model/problem.ts";
import type { Access } from "../stores/store.ts";
import type { Loader } from "../workers/loader.ts";
import type { FileAnswer, FileRequest } from "../workers/local-files.ts";

/** A file or folder on this computer. The path is empty for the item itself. */
export interface LocalItem {
  name: string;
  fileAt(path: string[]): Promise<Blob | undefined>;
  /** What is in a folder. The names of folders end with a slash. */
  namesAt?(path: string[]): Promise<string[] | undefined>;
}

const LOCAL_ORIGIN = "local://files";

/** What the workers need of the page to reach data: credentials and local files. Both live only in memory. */
export class Connection {
  readonly #loader: Loader;
  readonly #access = new Map<string, Access>();
  readonly #items = new Map<string, LocalItem>();
  /** The first source is read in epoch 0, which the entry script has already begun. */
  #epoch = -1;
  #cancel = () => {};

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  /** From the next opening on, requests to this address's origin carry these credentials. */
  grant(url: string, access: Omit<Access, "origin">): void {
    const { origin } = new URL(url);
    try {
      new Headers(access.headers);
    } catch {
      throw new ViewerError("invalid-argument", "A header has a name or a value that HTTP does not allow.");
    }
    this.#access.set(origin, { ...access, origin });
    this.#epoch = Math.max(this.#epoch, 0);
  }

  hasAccessTo(url: string): boolean {
    return this.#access.has(new URL(url).origin);
  }

  /** Gives the source that opens an item. It holds only the name, so a link works again once the item is dropped again. */
  mount(item: LocalItem): string {
    this.#items.set(item.name, item);
    return `${LOCAL_ORIGIN}/${encodeURIComponent(item.name)}`;
  }

  /** Has the workers forget what they have read. */
  restart(): void {
    this.#epoch++;
    this.resume();
  }

  /** Makes sure that the workers have all this, in case they were given up on. */
  resume(): void {
    this.#cancel();
    const settings = { epoch: this.#epoch, access: [...this.#access.values()] };
    const call = this.#loader.call("attach", settings, 0, (request) => void this.#provide(request));
    call.result.catch(() => {});
    this.#cancel = call.cancel;
  }

  async #provide(request: FileRequest): Promise<void> {
    const { id } = request;
    const answer = await this.#find(request).catch((error: unknown) => ({ problem: toProblem(error) }));
    this.#loader.call("provideFile", { id, ...answer }).result.catch(() => {});
  }

  async #find({ url, list }: FileRequest): Promise<Omit<FileAnswer, "id">> {
    const [name = "", ...path] = new URL(url).pathname.split("/").slice(1).map(decodeURIComponent);
    const item = this.#items.get(name);
    if (item || this.#items.size > 0)
      return list ? { names: await item?.namesAt?.(path) } : { file: await item?.fileAt(path) };
    throw new ViewerError("local-file", "This link is to files on a computer, which a link cannot carry.", {
      advice: "Drop them here, or choose them below, and the view comes back.",
    });
  }
}
