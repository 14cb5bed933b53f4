// Settles the coding process from the `process` preset and the options that imply one.
import { badArgument } from '../../error.js';
import { forbid } from '../../options/forbid.js';
import { checkCoding, scriptIsProgressive, type Coding } from './coding.js';
import type { JpegOptions } from './options.js';

export type Settled = JpegOptions & Coding;

/** T.83 3.1 repeats one pattern of 14, the second time with hierarchy. */
export function presetOf(process: number) {
  const place = Math.max(process - 2, 0) % 14;
  const family = Math.floor(place / 4);
  return {
    flags: {
      progressive: ([false, 'spectral', true, false] as const)[family],
      lossless: family === 3,
      arithmetic: place % 2 === 1,
      hierarchical: process >= 16,
    },
    bitDepth: family === 3 ? undefined : place % 4 < 2 ? 8 : 12,
  };
}

/** Without a `bitDepth`, any will do. */
export function applyPreset(options: JpegOptions, process: number, bitDepth?: number): Settled {
  const preset = presetOf(process);
  if (preset.bitDepth && bitDepth && preset.bitDepth !== bitDepth) {
    throw badArgument(
      `process ${process} codes ${preset.bitDepth} bits, but bitDepth is ${bitDepth}`,
    );
  }
  for (const [key, flag] of Object.entries(preset.flags)) {
    const given = options[key as keyof typeof preset.flags] ?? flag;
    if (Boolean(given) !== Boolean(flag) || (given === 'spectral' && flag === true)) {
      throw badArgument(`${key} contradicts process ${process}`);
    }
  }
  if (process === 1) forbid(options, ['regions', 'qualityMap'], 'process 1'); // T.84 4.1.1
  const hierarchical = options.hierarchical ?? preset.flags.hierarchical;
  return { ...options, ...preset.flags, hierarchical, extended: process > 1 };
}

function applyImplications(options: Settled): Settled {
  const type = options.refine?.type;
  const progressive =
    options.progressive ??
    (type === 'progressive' || (!options.lossless && scriptIsProgressive(options.scans)));
  const hierarchical = options.hierarchical ?? (type === 'hierarchical' && 2);
  const settled = { ...options, progressive, hierarchical };
  if (type && type !== 'component' && !settled[type]) {
    throw badArgument(`refine.type '${type}' needs a ${type} process`);
  }
  if (type && type !== 'hierarchical') {
    forbid(options, ['scans'], 'refine: give them a region each');
  }
  return settled;
}

export function settleProcess(options: JpegOptions, bitDepth: number): Settled {
  const { process } = options;
  const settled = applyImplications(process ? applyPreset(options, process, bitDepth) : options);
  checkCoding(settled);
  if (settled.lossless) {
    const keys = [
      'quality',
      'tune',
      'quantizationTables',
      'maxBytes',
      'regions',
      'qualityMap',
    ] as const;
    forbid(settled, keys, process ? `process ${process}, which is lossless` : 'lossless');
  } else {
    forbid(settled, ['predictor', 'pointTransform'], 'a DCT process: set lossless');
  }
  return settled;
}
