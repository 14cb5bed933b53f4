// Modules that scripts/build/plugins.ts makes from Emscripten's output.

declare module 'glue:*' {
  /** Instantiates through `module.instantiateWasm`, and adds the Embind exports to `module`. */
  export default function glue(module: object): void;
}

declare module 'embedded:*' {
  /** A binary in Base64, or the script of a worker. */
  const text: string;
  export default text;
}

declare module 'module:*' {
  /** A .wasm file, which the runtime compiles as it imports it. */
  const compiled: object;
  export default compiled;
}
