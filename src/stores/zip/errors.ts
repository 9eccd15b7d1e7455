import { ViewerError } from "../../model/problem.ts";
import { showUrl } from "../url.ts";

const REPACK = 'Unzip it, or zip it again as one file with no password and no compression ("zip -r -0").';

export function notAnArchive(url: string): ViewerError {
  return new ViewerError("bad-archive", `${showUrl(url)} is not a zip archive, or is cut short.`, {
    advice: "Check the address, and that the file was copied to its end.",
  });
}

export function damaged(url: string, reason: string, cause?: unknown): ViewerError {
  return new ViewerError("bad-archive", `${showUrl(url)} is damaged: ${reason}.`, {
    advice: "Copy the zip archive again, and open it again.",
    cause,
  });
}

/** `trait` completes the sentence that begins with the address. */
export function unsupported(url: string, trait: string): ViewerError {
  return new ViewerError("unsupported", `${showUrl(url)} ${trait}, which cannot be read.`, { advice: REPACK });
}

export function tooLargeToInflate(url: string, mebibytes: number): ViewerError {
  const message = `${showUrl(url)} is compressed in its zip archive, and past the limit of ${mebibytes} MiB for reading parts of such a file.`;
  return new ViewerError("limit", message, { advice: REPACK });
}
