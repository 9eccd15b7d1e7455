import { type Problem, toError } from "../model/problem.ts";

export interface FileRequest {
  id: number;
  url: string;
  /** It asks what is in a folder. */
  list: boolean;
}

/** With nothing but an id, there is no such file or folder. */
export interface FileAnswer {
  id: number;
  file?: Blob;
  names?: string[];
  problem?: Problem;
}

/** Only the page can look into a dropped folder, so the worker asks it for each file. The bytes stay on disk. */
export class LocalFileRequests {
  readonly #waiting = new Map<number, { request: FileRequest; resolve(answer: FileAnswer): void }>();
  #ask: ((request: FileRequest) => void) | undefined;
  #nextId = 0;

  /** Requests still unanswered are put again, since whoever had them may have stopped listening. */
  askThrough(ask: (request: FileRequest) => void): void {
    this.#ask = ask;
    for (const { request } of this.#waiting.values()) ask(request);
  }

  async get(url: string): Promise<Blob | undefined> {
    return (await this.#put(url, false)).file;
  }

  async list(url: string): Promise<string[] | undefined> {
    return (await this.#put(url, true)).names;
  }

  answer(answer: FileAnswer): void {
    this.#waiting.get(answer.id)?.resolve(answer);
    this.#waiting.delete(answer.id);
  }

  async #put(url: string, list: boolean): Promise<FileAnswer> {
    const request = { id: this.#nextId++, url, list };
    const answer = await new Promise<FileAnswer>((resolve) => {
      this.#waiting.set(request.id, { request, resolve });
      this.#ask?.(request);
    });
    if (answer.problem) throw toError(answer.problem);
    return answer;
  }
}
