// The API with gauges for tests and the benchmark. It is built, but not published.
export * from './index.js';
import { decoderModule } from './decode/binding.js';
import { gauges } from './decode/session.js';

export function decoderGauges() {
  return {
    /** The size of the WebAssembly memory. */
    heapBytes: decoderModule.get().heap.length,
    /** The most working memory that the last decoder to close held at one time. */
    peakBytes: gauges.lastPeakMemory,
    openDecoders: gauges.openDecoders,
  };
}
export { encodeStreamWith, encodeTileRow } from './encode/parallel.js';
