// Which options go with JBIG and fax.
import { badArgument } from '../error.js';
import * as check from '../options/checks.js';
import { toRawFax } from '../options/fax.js';
import type { RawOptions } from './binding.js';
import { checkFax, checkFaxSize, type FaxEncodeOptions } from './fax-options.js';
import { forbid } from '../options/forbid.js';
import type { Layout } from './input.js';
import { checkJbig, checkLayer, toRawJbig, type JbigEncodeOptions } from './jbig-options.js';
import { jpegFields, type JpegOptions } from './jpeg/options.js';
import type { MetadataOptions } from '../options/metadata.js';

export interface BilevelOptions {
  /**
   * JBIG: how many coarser layers come before the full picture, each half the size of the next.
   * Default 0.
   */
  layers?: number;
  /** With `format: 'jbig'`. */
  jbig?: JbigEncodeOptions;
  /** With `format: 'fax'`. */
  fax?: FaxEncodeOptions;
  /**
   * Lets a streaming encoder end after any row, so that the height is only a bound. 'shorten' ends
   * the picture there, with NEWLEN in JBIG. 'abort' breaks off one layer of JBIG with ABORT.
   */
  earlyEnd?: 'shorten' | 'abort';
}

export const bilevelFields: check.Fields<BilevelOptions> = {
  layers: checkLayer,
  jbig: checkJbig,
  fax: checkFax,
  earlyEnd: check.oneOf(['shorten', 'abort']),
};

type Options = BilevelOptions & JpegOptions & MetadataOptions;

function forbidOthers(layout: Layout, format: 'jbig' | 'fax' | 'raw', options: Options): void {
  const reason = `format: '${format}'`;
  const { container = 'none', colorSpace } = options;
  const isImplied = colorSpace === (layout.channels < 3 ? 'gray' : 'rgb');
  const jpegKeys = Object.keys(jpegFields) as (keyof JpegOptions)[];
  forbid(
    options,
    jpegKeys.filter((key) => key !== 'colorSpace' || !isImplied),
    reason,
  );
  forbid(options, format === 'fax' ? ['layers', 'jbig'] : ['fax'], reason);
  if (container === 'jfif') throw badArgument(`container: 'jfif' cannot be used with ${reason}`);
  const { icc, exif } = options;
  const wanted = { ...options, icc: icc ?? undefined, exif: exif ?? undefined };
  forbid(wanted, ['icc', 'exif', 'xmp', 'iptc'], reason);
  if (container === 'none') forbid(options, ['resolution'], reason);
  if (format !== 'jbig') forbid(options, ['comments'], reason);
  if (format === 'raw') forbid(options, ['layers', 'jbig', 'earlyEnd'], reason);
}

/** Its part of RawOptions. Fails if an option belongs to another format. */
export function toRawBilevel(
  layout: Layout,
  format: 'jpeg' | 'jbig' | 'fax' | 'raw',
  options: Options,
): Partial<RawOptions> {
  if (format === 'jpeg') {
    forbid(options, ['layers', 'jbig', 'fax', 'earlyEnd'], "format: 'jpeg'");
    return {};
  }
  forbidOthers(layout, format, options);
  if (format === 'raw') return {};
  if (options.fax) checkFaxSize(options.fax, layout);
  const { layers = 0, earlyEnd, comments } = options;
  const announcedHeight =
    options.jbig?.announcedHeight ?? (earlyEnd === 'shorten' ? layout.height : undefined);
  const jbig = toRawJbig(layout, layers, { ...options.jbig, announcedHeight });
  if (
    earlyEnd === 'abort' &&
    (format === 'fax' || layers > 0 || jbig.planes > 1 || announcedHeight)
  ) {
    throw badArgument(
      "earlyEnd: 'abort' needs JBIG of one layer and one plane, and no announcedHeight",
    );
  }
  const mayEndEarly = earlyEnd !== undefined;
  return format === 'fax'
    ? { fax: toRawFax(options.fax ?? {}), mayEndEarly }
    : { jbig: { ...jbig, comments }, mayEndEarly };
}
