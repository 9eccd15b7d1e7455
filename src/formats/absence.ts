import { ViewerError } from "../model/problem.ts";
import { StatusError } from "../stores/http/errors.ts";

/** How servers answer for what they do not have, other than by a readable 404: some leave CORS headers off errors. */
const REFUSALS = ["access-denied", "unauthorized", "cors"];

export function isRefusal(error: unknown): boolean {
  return error instanceof ViewerError && REFUSALS.includes(error.code);
}

/** For a probe of metadata that may well not exist. */
export function refusedAsAbsent(error: unknown): undefined {
  if (isRefusal(error)) return undefined;
  throw error;
}

/** For a read that only saves time or adds a detail. Its cancellation still ends the work that it belongs to. */
export function failedAsAbsent(error: unknown): undefined {
  if (error instanceof ViewerError) return undefined;
  throw error;
}

/** Whether the server could not answer at all, so that asking it for something else would only take as long again. */
export function isOutage(error: ViewerError): boolean {
  if (error instanceof StatusError) return [429, 502, 503, 504].includes(error.status);
  return ["network", "offline", "mixed-content"].includes(error.code);
}
