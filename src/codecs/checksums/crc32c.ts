import { crc32c } from "./crc.ts";
import { sealedBy } from "./sealed.ts";

export { encodedLayout } from "./sealed.ts";

export const decode = sealedBy(crc32c, "end");
