// What `stillcodec encode` does to make one file.
import type { EncodeOptions } from '../../index.js';
import type { PictureFlags } from '../coding-flags.js';
import { convertPages } from '../convert-pages.js';
import { convert } from '../convert.js';
import { usageError } from '../failure.js';
import { chooseFormat } from '../flags.js';
import { JPEG_NAMES, SPIFF_NAMES, TIFF_NAMES } from '../formats/coded.js';
import type { Write } from '../io/output.js';
import { viewOptions } from '../view-flags.js';

export interface EncodeFlags extends PictureFlags {
  format?: string;
  maxBytes?: number;
  stages?: number;
  layers?: number;
  compression?: string;
}

const named = (names: string[], options: EncodeOptions) =>
  names.map((name) => [name, options] as const);

const FORMATS = Object.fromEntries([
  ...named(JPEG_NAMES, {}),
  ...named(SPIFF_NAMES, { container: 'spiff' }),
  ...named(TIFF_NAMES, { container: 'tiff' }),
  ...named(['jbig', 'jbg', 'bie'], { format: 'jbig' }),
  ...named(['g3', 'mh'], { format: 'fax', fax: { scheme: 'mh' } }),
  ...named(['mr'], { format: 'fax', fax: { scheme: 'mr' } }),
  ...named(['g4', 'mmr'], { format: 'fax', fax: { scheme: 'mmr' } }),
]);

export const FORMAT_NAMES = Object.keys(FORMATS);

export const COMPRESSIONS: Record<string, EncodeOptions> = {
  g3: { format: 'fax', fax: { scheme: 'mh', byteAligned: true } },
  'g3-2d': { format: 'fax', fax: { scheme: 'mr', byteAligned: true } },
  g4: { format: 'fax' },
  jbig: { format: 'jbig' },
  jpeg: { format: 'jpeg' },
  none: { format: 'raw' },
};

/** Whether the flags leave the picture, and what it says of itself, as they are. */
export function onlyRecodes(flags: EncodeFlags): boolean {
  const { gray, depth, comment, strip, resolution, background, options = {} } = flags;
  const { comments, exif, icc, xmp, iptc, colorSpace } = options as EncodeOptions;
  const changes = [
    gray,
    depth,
    comment,
    strip,
    resolution,
    background,
    comments,
    exif,
    icc,
    xmp,
    iptc,
    colorSpace,
  ];
  return [...changes, ...Object.values(viewOptions(flags))].every((each) => each === undefined);
}

export function encodeFile(
  inputs: string[],
  output: string,
  flags: EncodeFlags,
  write: Write,
): Promise<void> {
  const defaults = FORMATS[chooseFormat(FORMAT_NAMES, output, flags.format)];
  const chosen = { maxBytes: flags.maxBytes, hierarchical: flags.stages, layers: flags.layers };
  if (defaults.container === 'tiff') {
    const coding = flags.compression ? COMPRESSIONS[flags.compression] : {};
    return convertPages(inputs, output, {
      flags,
      defaults: { ...defaults, ...coding },
      chosen,
      write,
    });
  }
  if (inputs.length > 1) {
    throw usageError(
      'too many arguments: only a TIFF output takes several inputs, unless there is --out-dir',
    );
  }
  if (flags.compression) throw usageError('--compression needs a TIFF output');
  return convert(inputs[0], output, { flags, defaults, chosen, write });
}
