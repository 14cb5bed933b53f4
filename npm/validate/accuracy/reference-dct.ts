// The transforms of T.81 A.3.3 in double precision, and the noise that the accuracy tests use.

// FORWARD[8 u + x] = C(u) / 2 cos((2 x + 1) u pi / 16)
const FORWARD = /* @__PURE__ */ Float64Array.from({ length: 64 }, (_, index) => {
  const [u, x] = [index >> 3, index & 7];
  return (u === 0 ? Math.SQRT1_2 / 2 : 0.5) * Math.cos(((2 * x + 1) * u * Math.PI) / 16);
});
const INVERSE = /* @__PURE__ */ FORWARD.map((_, index) => FORWARD[(index & 7) * 8 + (index >> 3)]);

// Transforms each row, and writes it as a column.
function pass(matrix: Float64Array, input: ArrayLike<number>): number[] {
  const output: number[] = [];
  for (let out = 0; out < 8; out++) {
    for (let row = 0; row < 8; row++) {
      let sum = 0;
      for (let at = 0; at < 8; at++) sum += matrix[8 * out + at] * input[8 * row + at];
      output.push(sum);
    }
  }
  return output;
}

export const referenceFdct = (block: ArrayLike<number>) => pass(FORWARD, pass(FORWARD, block));
export const referenceIdct = (block: ArrayLike<number>) => pass(INVERSE, pass(INVERSE, block));

/** To the nearest integer, with halves away from zero. */
export const round = (value: number) => Math.sign(value) * Math.round(Math.abs(value)) + 0;

export const clamp = (value: number, min: number, max: number) =>
  Math.min(max, Math.max(min, value));

/** Uniform integers from `min` to `max`, by the generator of H.263 Annex A. */
export function noise(min: number, max: number): () => number {
  let state = 1;
  return () => {
    state = (Math.imul(state, 1103515245) + 12345) | 0;
    return Math.floor(((state & 0x7ffffffe) / 0x7fffffff) * (max - min + 1)) + min;
  };
}
