import { useStore } from "zustand";
import { useShallow } from "zustand/shallow";
import { editorOf, type Work } from "../../view/annotations/editor.ts";
import { useSession } from "../context.ts";

export function useWork<T>(derive: (work: Work) => T): T {
  return useStore(editorOf(useSession()).store, useShallow(derive));
}
