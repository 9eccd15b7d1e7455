import { reflectedCrc } from "./crc.ts";
import { sealedBy } from "./sealed.ts";

export { encodedLayout } from "./sealed.ts";

export const crc32 = reflectedCrc(0xedb88320);

export const decode = sealedBy(crc32, "start");
