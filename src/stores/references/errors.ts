import { ViewerError } from "../../model/problem.ts";
import { showUrl } from "../url.ts";

export function broken(file: string, fault: string, cause?: unknown): ViewerError {
  return new ViewerError("bad-references", `The reference file ${showUrl(file)} cannot be used: ${fault}.`, {
    advice: "Write it again with kerchunk or tifffile, as JSON of version 0 or 1.",
    cause,
  });
}

/** It has a code of its own, since a chunk that is absent or refused would be drawn as empty. */
export function missingTarget(file: string, target: string): ViewerError {
  const message = `${showUrl(file)} refers to ${showUrl(target)}, which is not there, or is not public.`;
  return new ViewerError("missing-target", message, {
    advice: "Put that file beside the reference file and refer to it by its name, or refer to it by its URL.",
  });
}

export function viewFile(file: string): ViewerError {
  return new ViewerError("view-file", `${showUrl(file)} holds a saved view, not an image.`);
}
