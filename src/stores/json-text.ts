import { LIMITS } from "../model/limits.ts";
import { ViewerError } from "../model/problem.ts";
import { showUrl } from "./url.ts";

const TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"|[[\]{}]|-?Infinity|NaN|-?\d[\d.eE+-]*/g;

/**
 * Quotes what `JSON.parse` would refuse or round: Python's bare `NaN` and `Infinity`, and integers past 2^53.
 * The same pass enforces the limit on nesting.
 */
export function quoteUnsafeNumbers(text: string, url: string): string {
  let depth = 0;
  return text.replace(TOKENS, (token) => {
    if (token === "]" || token === "}") depth--;
    else if (token === "[" || token === "{") depth++;
    else if (/^-?[IN]/.test(token) || (/^-?\d{16,20}$/.test(token) && !Number.isSafeInteger(Number(token)))) {
      return `"${token}"`;
    }
    if (depth > LIMITS.metadataDepth) {
      throw new ViewerError("limit", `${showUrl(url)} is nested deeper than the limit of ${LIMITS.metadataDepth}.`);
    }
    return token;
  });
}
