// A running WebAssembly module: a binary joined to its Embind glue.
import type { Binary } from './binary.js';

// WebAssembly memory never shrinks. An instance that has grown past this takes no new work, and
// its memory goes back to the system when the work that it has is done.
const RETIREMENT_BYTES = 256 * 2 ** 20;

/** An Embind object. */
export interface Handle {
  delete(): void;
}

export class Instance<Exports> {
  private view: Uint8Array = new Uint8Array(0);

  constructor(
    readonly exports: Exports,
    private readonly memory: { readonly buffer: ArrayBuffer },
  ) {}

  /** The whole memory. Ask again after every call, as growth kills the view. */
  get heap(): Uint8Array {
    if (this.view.length === 0) this.view = new Uint8Array(this.memory.buffer);
    return this.view;
  }
}

export class WasmModule<Exports> {
  private instance?: Instance<Exports>;

  constructor(
    private readonly binary: Binary,
    private readonly glue: (module: object) => void,
  ) {}

  get loaded(): boolean {
    return this.binary.loaded;
  }

  /** Makes sure that get() will work. */
  load(): Promise<void> {
    return this.binary.load();
  }

  /** The instance for a new piece of work, which must keep to it. */
  get(): Instance<Exports> {
    this.trim();
    return (this.instance ??= this.instantiate());
  }

  /** Lets go of the instance if it has grown large. Call it when a piece of work ends. */
  trim(): void {
    if (this.instance && this.instance.heap.length > RETIREMENT_BYTES) this.instance = undefined;
  }

  private instantiate(): Instance<Exports> {
    const compiled = this.binary.get();
    let memory: unknown;
    const module = {
      instantiateWasm(imports: WebAssembly.Imports, receive: (instance: object) => void) {
        const instance = new WebAssembly.Instance(compiled, imports);
        // The linker shortens the names of exports.
        memory = Object.values(instance.exports).find((item) => item instanceof WebAssembly.Memory);
        receive(instance);
        return instance.exports;
      },
    };
    try {
      this.glue(module);
    } catch (error) {
      throw this.binary.failure(error);
    }
    return new Instance(module as Exports, memory as WebAssembly.Memory);
  }
}
