// The panel of metadata and warnings.
import type { Info, Warning } from 'stillcodec';
import { byId, element } from './dom.js';
import { capitalize, formatBytes, sentenceOf } from './format.js';

type Fact = [name: string, value: string | false | undefined];

const FORMATS = { jpeg: 'JPEG', jbig: 'JBIG', fax: 'Fax', raw: 'Uncompressed' };
const COLOURS: Partial<Record<Info['colorSpace'], string>> = {
  bilevel: 'Black and white',
  'bilevel-inverted': 'White and black',
  gray: 'Grey',
  ycbcr: 'YCbCr',
  unknown: 'Unknown',
};
const MAX_TEXTS = 20;
const MAX_TEXT_LENGTH = 400;

function codingOf({ lossless, progressive, hierarchical }: Info): string {
  const mode = lossless ? 'lossless' : progressive ? 'progressive' : 'sequential';
  return capitalize(hierarchical ? `hierarchical ${mode}` : mode);
}

function factsOf(info: Info, bytes?: number): Fact[] {
  const { width, height, process, sampling, tiling, resolution, container } = info;
  const factors = sampling.map(({ horizontal, vertical }) => `${horizontal}×${vertical}`);
  const tileSize = tiling?.tileWidth ? `, ${tiling.tileWidth} × ${tiling.tileHeight}` : '';
  const isJpeg = process !== undefined;
  return [
    [
      'Format',
      (info.tiff && info.tiff.compression !== 'none'
        ? info.tiff.compression.toUpperCase()
        : FORMATS[info.format]) + (container === 'none' ? '' : ` in ${container.toUpperCase()}`),
    ],
    ['Pixels', `${width} × ${height || '?'}`],
    ['File', !!bytes && formatBytes(bytes)],
    ['Bits a pixel', !!bytes && height > 0 && ((8 * bytes) / width / height).toFixed(2)],
    ['Process', isJpeg && `${process} of 29`],
    ['Mode', isJpeg && codingOf(info)],
    ['Entropy coding', isJpeg && (info.arithmetic ? 'Arithmetic' : 'Huffman')],
    ['Colour', COLOURS[info.colorSpace] ?? info.colorSpace.toUpperCase()],
    ['Depth', info.bitDepth === 1 ? '1 bit' : `${info.bitDepth} bits`],
    ['Sampling', factors.length > 1 && factors.slice(0, 4).join(', ')],
    ['Resolutions', info.layers > 1 && String(info.layers)],
    ['Tiling', tiling && capitalize(tiling.type) + tileSize],
    ['Orientation', info.orientation > 1 && `EXIF ${info.orientation}`],
    [
      'Density',
      resolution?.unit !== 'aspect' &&
        resolution &&
        `${Math.round(resolution.x)} × ${Math.round(resolution.y)} per ${resolution.unit}`,
    ],
    ['ICC profile', info.icc && formatBytes(info.icc.length)],
    ['EXIF', info.exif && formatBytes(info.exif.length)],
  ];
}

function textsOf({ spiff, comments }: Info): Fact[] {
  const entries = (spiff?.entries ?? []).flatMap((entry): Fact[] =>
    'text' in entry ? [[capitalize(entry.type), entry.text]] : [],
  );
  return [...entries, ...comments.map((text): Fact => ['Comment', text])].slice(0, MAX_TEXTS);
}

function rowsOf(facts: Fact[]): HTMLElement[] {
  return facts.flatMap(([name, value]) => {
    if (!value) return [];
    const text = value.length > MAX_TEXT_LENGTH ? `${value.slice(0, MAX_TEXT_LENGTH)}…` : value;
    return element('div', {}, element('dt', {}, name), element('dd', {}, text));
  });
}

export function showFacts(info?: Info, bytes?: number): void {
  const rows = info ? rowsOf([...factsOf(info, bytes), ...textsOf(info)]) : [];
  byId('facts', 'dl').replaceChildren(...rows);
}

export function showWarnings(warnings: readonly Pick<Warning, 'message' | 'offset'>[]): void {
  const items = warnings.slice(0, MAX_TEXTS).map((warning) => {
    const place = warning.offset === undefined ? '' : ` (At byte ${warning.offset}.)`;
    return element('li', {}, sentenceOf(warning) + place);
  });
  byId('warnings', 'ul').replaceChildren(...items);
}
