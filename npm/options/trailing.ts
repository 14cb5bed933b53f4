// The arguments after a function's input.

/** Its options, or what Array.prototype.map() passes in their place, as in `files.map(decode)`. */
export type Trailing<Options> = [options?: Options] | [index: number, all: readonly unknown[]];

/** A number alone is left to be refused, as `encode(image, 90)` must not pass for a quality. */
export function optionsIn<Options>([first, all]: Trailing<Options>): Options | undefined {
  return typeof first === 'number' && Array.isArray(all) ? undefined : (first as Options);
}
