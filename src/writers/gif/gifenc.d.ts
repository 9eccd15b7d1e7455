declare module "gifenc" {
  interface FrameOptions {
    palette: (readonly number[])[];
    /** In milliseconds. */
    delay: number;
    first: boolean;
  }

  export function GIFEncoder(options: { auto: false }): {
    writeHeader(): void;
    writeFrame(indexes: Uint8Array, width: number, height: number, options: FrameOptions): void;
    finish(): void;
    bytes(): Uint8Array<ArrayBuffer>;
  };
}
