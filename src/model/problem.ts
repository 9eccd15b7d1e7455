/** Something the user should know. The message gives the cause and, where there is one, the cure. */
export interface Problem {
  severity: "error" | "warning";
  code: string;
  message: string;
}

/** A failure with a stable code and a message that is fit to show. */
export class ViewerError extends Error {
  override readonly name = "ViewerError";
  readonly code: string;

  constructor(code: string, message: string, options: { advice?: string; cause?: unknown } = {}) {
    super(options.advice ? `${message} ${options.advice}` : message, { cause: options.cause });
    this.code = code;
  }
}

export function warning(code: string, message: string): Problem {
  return { severity: "warning", code, message };
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function toProblem(error: unknown): Problem {
  return { severity: "error", code: error instanceof ViewerError ? error.code : "internal", message: messageOf(error) };
}

export function toError(problem: Problem): ViewerError {
  return new ViewerError(problem.code, problem.message);
}
