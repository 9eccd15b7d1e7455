/** A server's own account of a failure: `application/problem+json`, as in RFC 9457. */

import * as v from "valibot";

const MOST_CHARACTERS = 1000;

const Explanation = v.object({
  detail: v.pipe(
    v.string(),
    v.transform((text) => text.replace(/\s+/g, " ").trim().slice(0, MOST_CHARACTERS)),
    v.nonEmpty(),
  ),
  /** Our own member. `false`: the same request would fail again. `true`: the answer is still being made. */
  retry: v.fallback(v.optional(v.boolean()), undefined),
});

export type Explanation = v.InferOutput<typeof Explanation>;

export function explanationIn(headers: Headers, body: Uint8Array | undefined): Explanation | undefined {
  if (!body || !/^application\/problem\+json/i.test(headers.get("Content-Type") ?? "")) return undefined;
  const result = v.safeParse(v.pipe(v.string(), v.parseJson(), Explanation), new TextDecoder().decode(body));
  return result.success ? result.output : undefined;
}
