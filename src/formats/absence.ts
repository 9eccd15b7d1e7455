import { ViewerError } from "../model/problem.ts";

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
