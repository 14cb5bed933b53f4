// A TIFF page: which options go to its directory, and which to the stream inside it.
import { asBytes } from '../bytes.js';
import { concat } from '../concat.js';
import { badArgument } from '../error.js';
import { forbid } from '../options/forbid.js';
import { toRawHeader, type Header } from '../options/metadata.js';
import type { Layout } from './input.js';
import { DEFAULT_TILE_SIZE, toSize } from './jpeg/options.js';
import { settleProcess } from './jpeg/process.js';
import type { EncodeOptions } from './options.js';

type Options = EncodeOptions & Header;

const REASON = "container 'tiff'";

// RFC 2306 ties the widths of A4, B4 and A3 pages to resolutions. These have square pixels.
const FAX_WIDTHS = { 200: [1728, 2048, 2432], 300: [2592, 3072, 3648], 400: [3456, 4096, 4864] };

function usualResolution({ width, resolution }: Layout, format: string): Options['resolution'] {
  if (resolution) return resolution;
  const [dots] = Object.entries(FAX_WIDTHS).find(([, widths]) => widths.includes(width)) ?? [];
  return dots && (format === 'fax' || format === 'jbig') ? { x: +dots, y: +dots } : undefined;
}

function forFax({ fax = {} }: Options): Options {
  const isGroup4 = (fax.scheme ?? 'mmr') === 'mmr';
  if (fax.endOfLine === isGroup4 || (isGroup4 && fax.byteAligned)) {
    throw badArgument(
      `with ${REASON}, 'mh' and 'mr' have EOLs, and 'mmr' has neither EOLs nor byteAligned`,
    );
  }
  // RFC 2306 wants EOFB after Group 4, but no RTC after Group 3.
  return { fax: { ...fax, endOfBlock: fax.endOfBlock ?? isGroup4 } };
}

function forJbig({ bitDepth }: Layout, { jbig = {} }: Options): Options {
  forbid(jbig, ['firstLayer', 'lastLayer', 'reuseTable'], REASON);
  if ((jbig.planes ?? 1) > 1) forbid(jbig, ['planes'], `${REASON}, which holds one`);
  return { jbig: bitDepth === 1 ? jbig : { ...jbig, threshold: jbig.threshold ?? 0.5 } };
}

function forJpeg({ channels, bitDepth }: Layout, options: Options): Options {
  const { lossless, hierarchical, progressive, arithmetic, optimize } = settleProcess(
    options,
    bitDepth,
  );
  if (hierarchical) throw badArgument(`a hierarchical JPEG cannot be used with ${REASON}`);
  forbid(
    options,
    ['refine', 'regions', 'qualityMap', 'sampling', 'maxBytes', 'abbreviated'],
    REASON,
  );
  const colorSpace = options.colorSpace ?? (channels < 3 ? 'gray' : lossless ? 'rgb' : 'ycbcr');
  if (colorSpace === 'ycck' || colorSpace === 'unknown') {
    throw badArgument(`colorSpace '${colorSpace}' cannot be used with ${REASON}`);
  }
  // Tiles share their tables, unless those are made for each.
  const hasOwnTables =
    [lossless, progressive, arithmetic, optimize, options.scans].some(Boolean) || bitDepth > 8;
  const abbreviated = options.tiling && !hasOwnTables ? true : undefined;
  return { colorSpace, abbreviated };
}

function descriptionOf(comments: Options['comments'] = []): Uint8Array {
  const lineFeed = Uint8Array.of(10);
  return concat(comments.flatMap((text) => [lineFeed, asBytes(text) as Uint8Array]).slice(1));
}

/** `tiff` has the keys that bindings/encoder/tiff.cpp reads, and `inner` is for the stream. */
export function splitForTiff(layout: Layout, options: Options): { tiff: object; inner: Options } {
  const {
    format = 'jpeg',
    tiling,
    comments,
    icc,
    xmp,
    iptc,
    orientation,
    resolution = usualResolution(layout, format),
    ...rest
  } = options;
  forbid({ ...options, exif: options.exif ?? undefined }, ['exif', 'earlyEnd'], REASON);
  if (format !== 'jpeg') forbid(options, ['tiling'], `format: '${format}'`);
  if (tiling?.type === 'simple') forbid(tiling, ['levels'], 'simple tiling');
  const isCmyk = format === 'raw' && options.colorSpace === 'cmyk';
  const own = {
    jpeg: () => forJpeg(layout, options),
    fax: () => forFax(options),
    jbig: () => forJbig(layout, options),
    raw: () => (isCmyk ? { colorSpace: undefined } : {}),
  }[format]();
  const tiff = {
    header: toRawHeader({ icc, xmp, iptc, orientation, resolution }),
    description: descriptionOf(comments),
    isCmyk,
    tileSize: tiling && toSize(tiling.tileSize ?? DEFAULT_TILE_SIZE),
    levels: tiling?.type === 'pyramidal' ? (tiling.levels ?? 0) : 1,
    ...options.tiff,
  };
  return { tiff, inner: { ...rest, format, container: 'none', ...own } };
}
