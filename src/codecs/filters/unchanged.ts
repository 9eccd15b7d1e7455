/** A filter that only rounds, which cannot be undone. */

import type { Decode, EncodedLayout } from "../codec.ts";

export const decode: Decode = (bytes) => bytes;

export const encodedLayout: EncodedLayout = (layout) => layout;
