// The 29 coding processes, from the list in T.83 3.1.

export interface ProcessFacts {
  process: number;
  family: 'sequential' | 'spectral' | 'progressive' | 'lossless';
  arithmetic: boolean;
  /** For the lossless processes, one of the many that they allow. */
  bitDepth: number;
  hierarchical: boolean;
  /** The number of the SOF marker of its first frame. */
  sof: number;
}

const FAMILIES = [
  ['sequential', 1, [8, 12]],
  ['spectral', 2, [8, 12]],
  ['progressive', 2, [8, 12]],
  ['lossless', 3, [12]],
] as const;

const extended = [false, true].flatMap((hierarchical) =>
  FAMILIES.flatMap(([family, sof, depths]) =>
    depths.flatMap((bitDepth) =>
      [false, true].map((arithmetic) => ({
        family,
        arithmetic,
        bitDepth,
        hierarchical,
        sof: sof + (arithmetic ? 8 : 0),
      })),
    ),
  ),
);

export const PROCESSES: ProcessFacts[] = [{ ...extended[0], sof: 0 }, ...extended].map(
  (facts, index) => ({ process: index + 1, ...facts }),
);
