/**
 * Keeps what a loader gives, but not its failure. Importing even a module that has loaded waits for another task,
 * which is too long to do for every chunk.
 */
export function once<T>(load: () => Promise<T>): () => Promise<T> {
  let loading: Promise<T> | undefined;
  return () => {
    loading ??= load().catch((error: unknown) => {
      loading = undefined;
      throw error;
    });
    return loading;
  };
}
