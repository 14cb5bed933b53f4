// Releasing a resource however its use ends: by a call, an abort or garbage collection.

const abandoned =
  typeof FinalizationRegistry === 'function'
    ? new FinalizationRegistry<() => void>((cleanup) => cleanup())
    : undefined;

/**
 * Returns a function that runs `release`, which also runs when `signal` aborts or `owner` is
 * collected. `release` must be safe to repeat, and must hold no reference to `owner`.
 */
export function releaseWith(
  owner: object,
  signal: AbortSignal | undefined,
  release: () => void,
): () => void {
  const cleanup = () => {
    signal?.removeEventListener('abort', cleanup);
    abandoned?.unregister(cleanup);
    release();
  };
  signal?.addEventListener('abort', cleanup);
  abandoned?.register(owner, cleanup, cleanup);
  return cleanup;
}
