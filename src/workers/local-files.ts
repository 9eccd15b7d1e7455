import { type Problem, toError } from "../model/problem.ts";

export interface FileRequest {
  id: number;
  url: string;
}

/** With neither a file nor a problem, there is no such file. */
export interface FileAnswer {
  id: number;
  file?: Blob;
  problem?: Problem;
}

/** Only the page can look into a dropped folder, so the worker asks it for each file. The bytes stay on disk. */
export class LocalFileRequests {
  readonly #waiting = new Map<number, { url: string; resolve(answer: FileAnswer): void }>();
  #ask: ((request: FileRequest) => void) | undefined;
  #nextId = 0;

  /** Requests still unanswered are put again, since whoever had them may have stopped listening. */
  askThrough(ask: (request: FileRequest) => void): void {
    this.#ask = ask;
    for (const [id, { url }] of this.#waiting) ask({ id, url });
  }

  async get(url: string): Promise<Blob | undefined> {
    const id = this.#nextId++;
    const { file, problem } = await new Promise<FileAnswer>((resolve) => {
      this.#waiting.set(id, { url, resolve });
      this.#ask?.({ id, url });
    });
    if (problem) throw toError(problem);
    return file;
  }

  answer(answer: FileAnswer): void {
    this.#waiting.get(answer.id)?.resolve(answer);
    this.#waiting.delete(answer.id);
  }
}
