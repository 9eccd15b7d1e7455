/** Formats that are known but not read, and how to convert each. */

import { ViewerError } from "../model/problem.ts";
import { showUrl } from "../stores/url.ts";
import type { ByteFile } from "./file/byte-file.ts";
import { hasSignature } from "./file/signature.ts";

interface Unread {
  what: string;
  /** Where both are given, both must match. */
  name?: RegExp;
  signature?: [text: string, offset?: number];
  /** A reader would take it for its own, and show the wrong thing. */
  misleads?: boolean;
  /** In place of the usual. */
  advice?: string;
}

const JPEG_2000 = "\0\0\0\x0cjP  ";
const HDF5 = "\x89HDF\r\n\x1a\n";
const COMPOUND = "\xd0\xcf\x11\xe0";
const SAVE_AS_TIFF = "Save it as TIFF or PNG.";

const UNREAD: Unread[] = [
  {
    what: "a Git LFS pointer, and not the file that it stands for",
    signature: ["version https://git-lfs"],
    advice: "Run git lfs pull, or use the address that downloads the file itself.",
  },
  { what: "a legacy ND2 file, from before NIS-Elements 3", name: /\.nd2$/i, signature: [JPEG_2000] },
  { what: "a JPEG 2000 file, or a legacy ND2", signature: [JPEG_2000] },
  { what: "an Olympus VSI slide, whose pixels lie in .ets files beside it", name: /\.vsi$/i, misleads: true },
  { what: "a part of an Olympus VSI slide", signature: ["SIS\0"] },
  { what: "an Olympus OIR file", signature: ["OLYMPUSRAWFORMAT"] },
  { what: "an Olympus FluoView file", name: /\.oi[bf]$/i },
  { what: "a Zeiss ZVI file", name: /\.zvi$/i },
  { what: "a compound document, such as an Olympus OIB or a Zeiss ZVI", signature: [COMPOUND] },
  { what: "a 3i SlideBook file", name: /\.(sld|sldyz?)$/i },
  { what: "an Imaris file", name: /\.ims$/i },
  { what: "an HDF5 file, such as Imaris or BigDataViewer write", signature: [HDF5] },
  { what: "a Leica LEI, LOF or XLEF file", name: /\.(lei|lof|xlef|xlif)$/i },
  { what: "a 3DHISTECH MIRAX slide", name: /\.mrxs$/i, misleads: true },
  { what: "a Hamamatsu VMS or VMU slide", name: /\.vm[su]$/i },
  { what: "a Philips iSyntax slide", name: /\.isyntax$/i, advice: "Convert it to OME-Zarr with isyntax2raw." },
  { what: "a Gatan DigitalMicrograph file", name: /\.dm[234]$/i },
  { what: "a Volocity file", name: /\.(mvd2|acff)$/i },
  { what: "an ICS file", name: /\.i[cd]s$/i },
  { what: "a Bio-Rad PIC file", name: /\.pic$/i },
  { what: "a MetaMorph .nd list", name: /\.nd$/i, advice: "Open the TIFF files beside it, all together." },
  { what: "a DICOM file", signature: ["DICM", 128] },
  { what: "a NIfTI file", name: /\.nii(\.gz)?$/i },
  { what: "an NRRD file", signature: ["NRRD0"] },
  { what: "a NumPy array", signature: ["\x93NUMPY"], advice: "Save it with zarr or tifffile." },
  { what: "a BMP picture", name: /\.bmp$/i, advice: SAVE_AS_TIFF },
  { what: "a HEIF or AVIF picture, or a video", signature: ["ftyp", 4], advice: SAVE_AS_TIFF },
  { what: "compressed with gzip", name: /\.gz$/i, advice: "Unpack it first." },
];

/** `fits` says whether a reader takes the file for its own, in which case a name alone seldom counts. */
export function refusalOf({ url, name, head }: ByteFile, fits: boolean): ViewerError | undefined {
  const unread = UNREAD.find(
    (each) =>
      (!fits || each.misleads) &&
      (each.name?.test(name) ?? true) &&
      (!each.signature || hasSignature(head, ...each.signature)),
  );
  if (!unread) return undefined;
  const usual = `Convert it to OME-Zarr with Bio-Formats: bioformats2raw "${name}" converted.zarr`;
  return new ViewerError("unsupported", `${showUrl(url)} is ${unread.what}. This viewer does not read that.`, {
    advice: unread.advice ?? usual,
  });
}
