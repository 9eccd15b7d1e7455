/** What is used of the packages that come without types. */

type EmscriptenFactory<Library> = (options: import("./library.ts").EmscriptenOptions) => Promise<Library>;
type CornerstoneDecoder = import("./cornerstone.ts").Decoder;

declare module "@cornerstonejs/codec-libjpeg-turbo-8bit/decodewasmjs" {
  const create: EmscriptenFactory<{ JPEGDecoder: new () => CornerstoneDecoder }>;
  export default create;
}

declare module "@cornerstonejs/codec-openjpeg/decodewasmjs" {
  interface Decoder extends CornerstoneDecoder {
    getFrameInfo(): { componentCount: number; bitsPerSample: number; isSigned: boolean };
  }
  const create: EmscriptenFactory<{ J2KDecoder: new () => Decoder }>;
  export default create;
}

declare module "@cornerstonejs/codec-charls/decodewasmjs" {
  interface Decoder extends CornerstoneDecoder {
    getInterleaveMode(): number;
  }
  const create: EmscriptenFactory<{ JpegLSDecoder: new () => Decoder }>;
  export default create;
}

declare module "jpegxr" {
  export interface Picture {
    width: number;
    height: number;
    pixelInfo: { channels: number; bitDepth: string; bitsPerPixel: number; hasAlpha: boolean; bgr: boolean };
    bytes: Uint8Array<ArrayBuffer>;
  }
  const create: EmscriptenFactory<{ decode(bytes: Uint8Array): Picture }>;
  export default create;
}

/** Its own declarations name a namespace that they do not bring. */
declare module "@jsquash/webp/codec/dec/webp_dec.js" {
  const create: EmscriptenFactory<{ decode(bytes: Uint8Array): ImageData | null }>;
  export default create;
}
