// A call that does all its work at once, as bindings/common/operation.h makes them.
import { throwIfFailed, type Status } from '../error.js';
import type { WasmModule } from './module.js';

export type Operation = (input: Uint8Array, request: object, result: object) => Status;

/** Returns the object that the operation fills, or throws its error. */
export function performIn<Name extends string>(
  module: WasmModule<Record<NoInfer<Name>, Operation>>,
  name: Name,
  input: Uint8Array,
  request: object = {},
): unknown {
  const result = {};
  const status = module.get().exports[name](input, request, result);
  module.trim();
  throwIfFailed(status);
  return result;
}
