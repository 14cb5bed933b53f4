/** Frees a buffer now, where the browser can. The collector lets a hundred megabytes pile up. */
export function discard({ buffer }: ArrayBufferView): void {
  (buffer as { transfer?(length: number): unknown }).transfer?.(0);
}
