import type { Sight } from "../../view/state.ts";
import { paintAnnotations } from "./paint.ts";

/** A PNG data URL of the canvas, with the annotations that lie over it. */
export async function withAnnotations(png: string, sight: Sight): Promise<string> {
  const picture = Object.assign(new Image(), { src: png });
  await picture.decode();
  const { naturalWidth: width, naturalHeight: height } = picture;
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  const pen = canvas.getContext("2d", { willReadFrequently: true });
  if (!pen) throw new Error("The browser gave no canvas to paint the annotations on.");
  pen.drawImage(picture, 0, 0);
  pen.scale(width / sight.canvas[0], height / sight.canvas[1]);
  paintAnnotations(pen, sight);
  return canvas.toDataURL();
}
