// The tools module, which the validator and H.263 share.
import glue from 'glue:tools';
import { throwIfFailed, type Status } from '../error.js';
import { toolsBinary } from './binaries.js';
import { WasmModule } from './module.js';

type Operation =
  'parsePsupp' | 'buildPsupp' | 'readH263' | 'insertPsupp' | 'validate' | 'readFrames';

type Exports = Record<Operation, (input: Uint8Array, request: object, result: object) => Status> & {
  /** A view of the heap. */
  batch(): Int16Array;
  transformBatch(inverse: boolean, simd: boolean, count: number): void;
};

export const tools = /* @__PURE__ */ new WasmModule<Exports>(toolsBinary, glue);

/** Returns the object that the operation fills, or throws its error. */
export function perform(operation: Operation, input: Uint8Array, request: object = {}): unknown {
  const result = {};
  const status = tools.get().exports[operation](input, request, result);
  tools.trim();
  throwIfFailed(status);
  return result;
}
