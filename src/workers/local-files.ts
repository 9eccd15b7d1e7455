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
  ask: (request: FileRequest) => void = ({ id }) => this.answer({ id });
  readonly #waiting = new Map<number, (answer: FileAnswer) => void>();
  #nextId = 0;

  async get(url: string): Promise<Blob | undefined> {
    const id = this.#nextId++;
    const { file, problem } = await new Promise<FileAnswer>((resolve) => {
      this.#waiting.set(id, resolve);
      this.ask({ id, url });
    });
    if (problem) throw toError(problem);
    return file;
  }

  answer(answer: FileAnswer): void {
    this.#waiting.get(answer.id)?.(answer);
    this.#waiting.delete(answer.id);
  }
}
