/** Libraries that packages have compiled into their WebAssembly. A package's own licence file seldom names them. */

export type Library = [name: string, holders: string, ...licenses: string[]];

const EMSCRIPTEN: Library[] = [
  ["Emscripten", "the Emscripten authors", "MIT"],
  ["musl", "Rich Felker and others", "MIT"],
];
const ZSTD: Library = ["Zstandard", "Meta Platforms, Inc. and affiliates", "BSD-3-Clause"];

export const COMPILED: Record<string, Library[]> = {
  "@cornerstonejs/codec-charls": [["CharLS", "Jan de Vaan and Victor Derks", "BSD-3-Clause"], ...EMSCRIPTEN],
  "@cornerstonejs/codec-libjpeg-turbo-8bit": [
    [
      "libjpeg-turbo, which is based in part on the work of the Independent JPEG Group",
      "D. R. Commander, Viktor Szathmáry, Thomas G. Lane, Guido Vollbeding and others",
      "IJG",
      "BSD-3-Clause",
      "Zlib",
    ],
    ...EMSCRIPTEN,
  ],
  "@cornerstonejs/codec-openjpeg": [
    ["OpenJPEG", "Université catholique de Louvain, Professor Benoit Macq and others", "BSD-2-Clause"],
    ...EMSCRIPTEN,
  ],
  "@jsquash/webp": [["libwebp", "Google Inc.", "BSD-3-Clause"], ...EMSCRIPTEN],
  assemblyscript: [],
  jpegxr: [["jxrlib", "Microsoft Corp.", "BSD-2-Clause"], ...EMSCRIPTEN],
  "jxl-oxide-wasm": [
    ["brotli-decompressor and alloc-stdlib", "Dropbox, Inc.", "BSD-3-Clause"],
    [
      "Rust's standard library, dlmalloc, fdeflate, flate2, hashbrown, miniz_oxide, once_cell, png, tracing and wasm-bindgen",
      "their authors",
      "MIT",
    ],
  ],
  lerc: [["LERC", "Esri", "Apache-2.0"], ...EMSCRIPTEN],
  numcodecs: [
    ["Blosc", "Francesc Alted and the Blosc Development Team", "BSD-3-Clause"],
    ["Bitshuffle", "Kiyoshi Masui", "MIT"],
    ["LZ4", "Yann Collet", "BSD-2-Clause"],
    ["Snappy", "Google Inc.", "BSD-3-Clause"],
    ["zlib", "Jean-loup Gailly and Mark Adler", "Zlib"],
    ZSTD,
    ...EMSCRIPTEN,
  ],
  zstddec: [ZSTD, ...EMSCRIPTEN],
};
