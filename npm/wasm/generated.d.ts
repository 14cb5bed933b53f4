// Modules that scripts/build/plugins.ts makes from Emscripten's output.

declare module 'glue:*' {
  /** Instantiates through `module.instantiateWasm`, and adds the Embind exports to `module`. */
  export default function glue(module: object): void;
}

declare module 'base64:*' {
  const binary: string;
  export default binary;
}
