import { reflectedCrc } from "./crc.ts";
import { sealedBy } from "./sealed.ts";

export { encodedLayout } from "./sealed.ts";

const CASTAGNOLI = 0x82f63b78;

export const decode = sealedBy(reflectedCrc(CASTAGNOLI), "end");
