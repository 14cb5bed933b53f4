// The ways of encoding that the page offers.
import type { EncodeOptions, Size } from 'stillcodec';

export interface Mode {
  group: string;
  label: string;
  /** Samples are scaled to it. */
  bitDepth: number;
  options: EncodeOptions;
}

// T.83 3.1 numbers the processes in fours: Huffman then arithmetic at 8 bits, and the same at 12.
const four = (kind: string) =>
  [8, 12].flatMap((bits) =>
    ['Huffman', 'arithmetic'].map((coder) => `${kind}, ${coder}, ${bits}-bit`),
  );
const DCT = ['Sequential', 'Spectral', 'Progressive'].flatMap(four);
const LOSSLESS = ['Lossless, Huffman', 'Lossless, arithmetic'];

const PROCESSES = ['Baseline', ...DCT, ...LOSSLESS, ...DCT, ...LOSSLESS].map(
  (label, index): Mode => {
    const process = index + 1;
    return {
      group: process > 15 ? 'Hierarchical JPEG' : 'JPEG',
      label: `${process}. ${process > 15 ? `Hierarchical ${label.charAt(0).toLowerCase()}${label.slice(1)}` : label}`,
      bitDepth: label.endsWith('12-bit') ? 12 : 8,
      options: { process },
    };
  },
);

const bilevel = (label: string, options: EncodeOptions): Mode => ({
  group: 'Black and white',
  label,
  bitDepth: 8,
  options,
});

export const MODES = [
  ...PROCESSES,
  bilevel('JBIG, one layer', { format: 'jbig' }),
  bilevel('JBIG, four layers', { format: 'jbig', layers: 3 }),
  bilevel('Fax, Group 3 (MH)', { format: 'fax', fax: { scheme: 'mh' } }),
  bilevel('Fax, Group 3 (MR)', { format: 'fax', fax: { scheme: 'mr' } }),
  bilevel('Fax, Group 4 (MMR)', { format: 'fax', fax: { scheme: 'mmr' } }),
];

export const isLossless = ({ options: { process } }: Mode) =>
  process === undefined || [14, 15, 28, 29].includes(process);

interface Extension {
  label: string;
  suits(mode: Mode): boolean;
  options(size: Size, quality?: number): EncodeOptions;
}

function middleOf({ width, height }: Size) {
  const [x, y] = [width >> 2, height >> 2];
  return { x, y, width: width - 2 * x, height: height - 2 * y };
}

const refined = (type: 'progressive' | 'hierarchical' | 'component') => (size: Size) => ({
  refine: { type, regions: [middleOf(size)] },
});

const within =
  (first: number, last: number) =>
  ({ options: { process = 0 } }: Mode) =>
    process >= first && process <= last;

export const EXTENSIONS: Extension[] = [
  { label: 'None', suits: () => true, options: () => ({}) },
  { label: 'Tiles', suits: within(1, 29), options: () => ({ tiling: { type: 'simple' } }) },
  { label: 'Pyramid', suits: within(1, 29), options: () => ({ tiling: { type: 'pyramidal' } }) },
  {
    label: 'Best quality in the middle',
    suits: within(2, 13),
    options: (size, quality = 80) => ({
      quality: Math.ceil(quality / 8),
      regions: [{ ...middleOf(size), quality }],
    }),
  },
  { label: 'Later scans in the middle', suits: within(6, 13), options: refined('progressive') },
  { label: 'Later stages in the middle', suits: within(16, 29), options: refined('hierarchical') },
  { label: 'Colour only in the middle', suits: within(1, 13), options: refined('component') },
];
