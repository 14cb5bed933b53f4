// The tools module, which the validator and H.263 share.
import glue from 'glue:tools';
import { toolsBinary } from './binaries.js';
import { WasmModule } from './module.js';
import { performIn, type Operation } from './operation.js';

type Name =
  | 'parsePsupp'
  | 'buildPsupp'
  | 'readH263'
  | 'insertPsupp'
  | 'validate'
  | 'listSegments'
  | 'readCamera';

interface Exports extends Record<Name, Operation> {
  /** A view of the heap. */
  batch(): Int16Array;
  transformBatch(inverse: boolean, simd: boolean, count: number): void;
}

export const tools = /* @__PURE__ */ new WasmModule<Exports>(toolsBinary, glue);

export const perform = (name: Name, input: Uint8Array, request?: object) =>
  performIn(tools, name, input, request);
