// From checked options to what bindings/encoder/jpeg_options.cpp reads.
import { COLOR_SPACES, REFINEMENTS, TUNES } from '../../enums.js';
import { badArgument } from '../../error.js';
import type { Sampling } from '../../info.js';
import { forbid } from '../../options/forbid.js';
import type { Layout } from '../input.js';
import { toRawHeader, type Header } from '../../options/metadata.js';
import { toRawCoding } from './coding.js';
import {
  DEFAULT_TILE_SIZE,
  SUBSAMPLINGS,
  toSize,
  type JpegOptions,
  type StageOptions,
} from './options.js';
import { settleProcess, type Settled } from './process.js';

function stagesOf({ hierarchical, refine }: Settled): StageOptions[] | undefined {
  if (!hierarchical) return undefined;
  const count = hierarchical === true ? 3 : hierarchical;
  const stages: readonly StageOptions[] =
    typeof count === 'number'
      ? Array.from({ length: count }, (_, index) => ({ reduction: 2 ** (count - 1 - index) }))
      : count;
  const regions = refine?.type === 'hierarchical' ? refine.regions : undefined;
  if (regions && stages.length < 2) {
    throw badArgument('refine needs two hierarchical stages or more');
  }
  return stages.map((stage, index) => (index > 0 ? { regions, ...stage } : stage));
}

/** Whether the last frame is lossless. */
export function isExact(options: Settled): boolean {
  return Boolean(options.lossless) || Boolean(stagesOf(options)?.at(-1)?.lossless);
}

/** The smallest factors that give the planes their sizes. The codec reports it if none do. */
function samplingOfPlanes({ planes, width, height }: Layout): Sampling[] | undefined {
  if (!planes) return undefined;
  const factors = (lengths: number[], full: number) => {
    for (const max of [1, 2, 4, 3]) {
      const choices = [4, 3, 2, 1].slice(-max);
      const found = lengths.map((length) =>
        choices.find((each) => Math.ceil((full * each) / max) === length),
      );
      if (found.includes(max) && !found.includes(undefined)) return found as number[];
    }
    return lengths.map(() => 1);
  };
  const across = factors(
    planes.map((plane) => plane.width),
    width,
  );
  const down = factors(
    planes.map((plane) => plane.height),
    height,
  );
  return across.map((horizontal, index) => ({ horizontal, vertical: down[index] }));
}

function toRawSampling(layout: Layout, options: Settled): object {
  const exact = isExact(options);
  const { subsampling, sampling, colorSpace } = options;
  if (sampling) forbid(options, ['subsampling'], 'sampling');
  if (subsampling && subsampling !== '4:4:4') {
    if (exact) forbid(options, ['subsampling'], 'lossless: give sampling to insist');
    if (colorSpace === 'rgb' || colorSpace === 'cmyk' || colorSpace === 'unknown') {
      forbid(options, ['subsampling'], `colorSpace '${colorSpace}', which has no chroma`);
    }
  }
  if (subsampling) return { lumaSampling: SUBSAMPLINGS[subsampling] };
  return {
    lumaSampling: exact ? SUBSAMPLINGS['4:4:4'] : undefined,
    sampling: sampling ?? samplingOfPlanes(layout),
    choosesSampling: options.tune === 'perceptual' && !exact,
  };
}

function toRawQuantization(options: Settled): object {
  const { quality, quantizationTables: tables, regions, qualityMap: map, scaleTable } = options;
  if (!regions && !map) forbid(options, ['scaleTable'], 'neither regions nor qualityMap');
  if (map) forbid(options, ['quality'], 'qualityMap, which gives every quality');
  return {
    tune: TUNES.indexOf(options.tune ?? 'libjpeg'),
    quality: quality ?? (tables && 50),
    tables,
    regions,
    map,
    scaleTable: scaleTable === 'linear' ? 0 : 1,
  };
}

function toRawTiling({ tiling }: Settled): object | undefined {
  if (!tiling) return undefined;
  if (tiling.type === 'simple') forbid(tiling, ['levels'], 'simple tiling');
  const { tileSize = DEFAULT_TILE_SIZE, type, levels } = tiling;
  return { ...toSize(tileSize), pyramidal: type === 'pyramidal', levels };
}

export function toRawJpeg(layout: Layout, given: JpegOptions & Header): object {
  const options = settleProcess(given, layout.bitDepth);
  const { colorSpace, componentIds, abbreviated, refine } = options;
  const stages = stagesOf(options);
  // In hierarchical refinement the stages carry the regions.
  const refinement = REFINEMENTS.indexOf(
    !refine || refine.type === 'hierarchical' ? 'none' : refine.type,
  );
  if (abbreviated) forbid(options, ['maxBytes'], 'abbreviated, whose tables are fixed');
  return {
    colorSpace: colorSpace && COLOR_SPACES.indexOf(colorSpace),
    ...toRawSampling(layout, options),
    componentIds,
    coding: {
      ...toRawCoding(options, options.tune === 'perceptual' ? 'sampled' : 'none'),
      refinement,
      regions: refinement ? refine?.regions : [],
    },
    quantization: toRawQuantization(options),
    stages: stages?.map((stage) => ({ ...stage, scale: toSize(stage.reduction ?? 1) })),
    tiling: toRawTiling(options),
    header: toRawHeader(given),
    abbreviated,
  };
}
