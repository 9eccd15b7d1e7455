/** Counts a page's draws and uploads at the WebGL API, so that the viewer does not report on itself. */

import * as v from "valibot";
import type { Tab } from "../browser/tab.ts";

/** The draw calls of one task are one frame. */
export const WATCH_WEBGL = `{
  const log = (window.benchWebgl = { frames: [], uploads: [] });
  const time = () => performance.timeOrigin + performance.now();
  let isDrawing = false;
  const onDraw = () => {
    if (isDrawing) return;
    isDrawing = true;
    log.frames.push(time());
    queueMicrotask(() => (isDrawing = false));
  };
  const onUpload = () => log.uploads.push(time());
  const api = WebGL2RenderingContext.prototype;
  for (const name of Object.keys(api)) {
    const note = /^draw(Arrays|Elements|Range)/.test(name) ? onDraw : /tex(Sub)?Image/i.test(name) && onUpload;
    if (!note) continue;
    const original = api[name];
    api[name] = function (...values) {
      note();
      return original.apply(this, values);
    };
  }
}`;

const Log = v.object({ frames: v.array(v.number()), uploads: v.array(v.number()) });

export async function webglBetween(tab: Tab, from: number, to: number): Promise<{ frames: number; uploads: number }> {
  const { frames, uploads } = v.parse(Log, await tab.evaluate("benchWebgl"));
  if (frames.length === 0 || uploads.length === 0) throw new Error("the page's use of WebGL was not seen");
  const count = (times: number[]) => times.filter((time) => time >= from && time <= to).length;
  return { frames: count(frames), uploads: count(uploads) };
}
