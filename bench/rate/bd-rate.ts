// Compares the bytes of two encoders at equal score, as Bjøntegaard's delta rate does.

export interface Point {
  bytes: number;
  ssimulacra2: number;
  butteraugli: number;
  ssimulacra?: number;
}

/** One picture at rising qualities. */
export type Curve = Point[];

/** Scales on which the logarithm of the size is nearly a straight line. */
export const AXES = {
  SSIMULACRA2: (point: Point) => -Math.log(105 - point.ssimulacra2),
  butteraugli: (point: Point) => -Math.log(point.butteraugli),
  SSIMULACRA: (point: Point) => -Math.log(point.ssimulacra ?? NaN),
};
export type Metric = keyof typeof AXES;
type Axis = (point: Point) => number;

/** The anchor's SSIMULACRA2 scores that count: the qualities of the web. */
const SCORES = [55, 88];
const STEPS = 20;

export const mean = (values: number[]) => values.reduce((sum, each) => sum + each) / values.length;

function interpolate(curve: Curve, from: Axis, to: Axis, at: number): number {
  const sorted = [...curve].sort((first, second) => from(first) - from(second));
  const index = sorted.findIndex(
    (point, i) => i === sorted.length - 1 || (i > 0 && from(point) >= at),
  );
  const [low, high] = [sorted[index - 1], sorted[index]];
  return to(low) + ((to(high) - to(low)) * (at - from(low))) / (from(high) - from(low));
}

/** The mean logarithm of the ratio of the sizes, or nothing if the curves share no scores. */
export function logRatio(curve: Curve, anchor: Curve, metric: Metric): number | undefined {
  const axis = AXES[metric];
  const [first, last] = SCORES.map((score) =>
    interpolate(anchor, AXES.SSIMULACRA2, axis, -Math.log(105 - score)),
  );
  const low = Math.max(first, ...[curve, anchor].map((each) => Math.min(...each.map(axis))));
  const high = Math.min(last, ...[curve, anchor].map((each) => Math.max(...each.map(axis))));
  if (!(high > low)) return undefined;
  const size = (each: Curve, at: number) =>
    interpolate(each, axis, ({ bytes }) => Math.log(bytes), at);
  return mean(
    Array.from({ length: STEPS }, (_, step) => {
      const at = low + ((high - low) * (step + 0.5)) / STEPS;
      return size(curve, at) - size(anchor, at);
    }),
  );
}
