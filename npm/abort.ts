/** Settles as `promise` does, unless `signal` aborts first. */
export function untilAbort<T>(promise: PromiseLike<T>, signal?: AbortSignal): Promise<T> {
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal?.reason as Error);
    if (signal?.aborted) abort();
    signal?.addEventListener('abort', abort);
    void Promise.resolve(promise)
      .finally(() => signal?.removeEventListener('abort', abort))
      .then(resolve, reject);
  });
}
