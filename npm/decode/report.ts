// The Info of a decode. Each item of metadata leaves the heap once.
import { COLOR_SPACES, CONTAINERS, FORMATS, METADATA, TILINGS, UNITS } from '../enums.js';
import type { Info, Sampling, SpiffInfo } from '../info.js';
import { readEntry } from '../spiff/read.js';
import type { DecoderExports, Handle } from './binding.js';
import { decodeText } from '../text.js';

function readComment(bytes: Uint8Array): string {
  // Writers in C often include the zero that ends their string.
  const text = bytes.at(-1) === 0 ? bytes.subarray(0, -1) : bytes;
  try {
    return decodeText(text, 'utf-8', { fatal: true });
  } catch {
    // TextDecoder has no Latin-1: that label means Windows-1252.
    let latin1 = '';
    for (let start = 0; start < text.length; start += 4096) {
      latin1 += String.fromCharCode(...text.subarray(start, start + 4096));
    }
    return latin1;
  }
}

function readSampling(factors: number[]): Sampling[] {
  const sampling: Sampling[] = [];
  for (let index = 0; index < factors.length; index += 2) {
    sampling.push({ horizontal: factors[index], vertical: factors[index + 1] });
  }
  return sampling;
}

export class Report {
  private readonly metadata: Pick<Info, 'icc' | 'exif' | 'xmp' | 'iptc' | 'comments'> = {
    comments: [],
  };
  private readonly entries: SpiffInfo['entries'] = [];
  private metadataCount = 0;

  constructor(
    private readonly wasm: Pick<DecoderExports, 'info' | 'metadata' | '_metadata_count'>,
  ) {}

  info(decoder: Handle): Info {
    this.readMetadata(decoder);
    const raw = this.wasm.info(decoder);
    const { basics, tiling, spiff } = raw;
    const [
      format,
      container,
      width,
      height,
      bitDepth,
      colorSpace,
      invertedInk,
      orientation,
      layers,
      isJpeg,
      process,
      progressive,
      lossless,
      arithmetic,
      hierarchical,
      hasResolution,
      x,
      y,
      unit,
    ] = basics;
    const sampling = readSampling(raw.sampling);
    const info: Info = {
      format: FORMATS[format],
      container: CONTAINERS[container],
      width,
      height,
      channels: sampling.length,
      bitDepth,
      colorSpace: COLOR_SPACES[colorSpace],
      invertedInk: !!invertedInk,
      orientation,
      layers,
      sampling,
      comments: this.metadata.comments,
    };
    if (isJpeg) {
      info.process = process;
      info.progressive = !!progressive;
      info.lossless = !!lossless;
      info.arithmetic = !!arithmetic;
      info.hierarchical = !!hierarchical;
    }
    Object.assign(info, this.metadata);
    if (raw.bitPlanes) info.bitPlanes = raw.bitPlanes;
    if (hasResolution) info.resolution = { x, y, unit: UNITS[unit] };
    if (tiling) info.tiling = { ...tiling, type: TILINGS[tiling.type] };
    if (spiff) info.spiff = { ...spiff, entries: this.entries };
    if (raw.tiff) Object.assign(info, { tiff: raw.tiff, pages: raw.pages, alpha: raw.alpha });
    return info;
  }

  private readMetadata(decoder: Handle): void {
    const count = this.wasm._metadata_count(decoder);
    while (this.metadataCount < count) {
      const item = this.wasm.metadata(decoder, this.metadataCount++);
      const kind = METADATA[item.kind];
      if (kind === 'comment') this.metadata.comments.push(readComment(item.data));
      else if (kind === 'spiff-entry') this.entries.push(readEntry(item));
      else this.metadata[kind] ??= item.data;
    }
  }
}
