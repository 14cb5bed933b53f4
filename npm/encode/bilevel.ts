// Which options go with JBIG and fax.
import { badArgument } from '../error.js';
import type * as check from '../options/checks.js';
import { toRawFax } from '../options/fax.js';
import { checkFax, type FaxEncodeOptions } from './fax-options.js';
import { forbid } from './forbid.js';
import type { Layout } from './input.js';
import { checkJbig, checkLayer, toRawJbig, type JbigEncodeOptions } from './jbig-options.js';
import { jpegFields, type JpegOptions } from './jpeg/options.js';
import type { MetadataOptions } from './metadata.js';

export interface BilevelOptions {
  /** JBIG's differential layers (D), each of which doubles the resolution. Default 0. */
  layers?: number;
  jbig?: JbigEncodeOptions;
  fax?: FaxEncodeOptions;
}

export const bilevelFields: check.Fields<BilevelOptions> = {
  layers: checkLayer,
  jbig: checkJbig,
  fax: checkFax,
};

/** The `jbig` or `fax` of RawOptions. Fails if an option belongs to another format. */
export function toRawBilevel(
  layout: Layout,
  format: 'jpeg' | 'jbig' | 'fax',
  options: BilevelOptions & JpegOptions & MetadataOptions,
): { jbig?: object; fax?: object } {
  const reason = `format: '${format}'`;
  if (format !== 'jbig') forbid(options, ['layers', 'jbig'], reason);
  if (format !== 'fax') forbid(options, ['fax'], reason);
  if (format === 'jpeg') return {};

  const { container = 'none', colorSpace, comments } = options;
  const isImplied = colorSpace === (layout.channels < 3 ? 'gray' : 'rgb');
  const jpegKeys = Object.keys(jpegFields) as (keyof JpegOptions)[];
  forbid(
    options,
    jpegKeys.filter((key) => key !== 'colorSpace' || !isImplied),
    reason,
  );
  if (container === 'jfif') throw badArgument(`container: 'jfif' cannot be used with ${reason}`);
  if (container === 'none') {
    forbid(options, ['icc', 'exif', 'resolution'], reason);
    if (format === 'fax') forbid(options, ['comments'], reason);
  }
  return format === 'fax'
    ? { fax: toRawFax(options.fax ?? {}) }
    : { jbig: { ...toRawJbig(layout, options.layers ?? 0, options.jbig ?? {}), comments } };
}
