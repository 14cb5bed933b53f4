// What `stillcodec decode` does with one file.
import type { FAX_SCHEMES } from '../../enums.js';
import { decode, type DecodeOptions, type Output, type SampleType } from '../../index.js';
import { USUAL_FAX_WIDTH } from '../../options/fax.js';
import { concerning, usageError } from '../failure.js';
import { apiOptions, chooseFormat, extensionOf, type CommonFlags } from '../flags.js';
import { decodeRaster } from '../formats/coded.js';
import { writePng } from '../formats/png.js';
import { writePnm } from '../formats/pnm.js';
import { nameOfInput, readInput } from '../io/input.js';
import type { Write } from '../io/output.js';
import { report, reportWarnings } from '../io/terminal.js';
import { viewOptions, type ViewFlags } from '../view-flags.js';

export const FORMATS = ['pnm', 'png', 'pbm', 'pgm', 'ppm', 'pam', 'raw'] as const;

type Format = (typeof FORMATS)[number];
type Options = DecodeOptions<Output, SampleType>;
type Scheme = (typeof FAX_SCHEMES)[number];

export interface DecodeFlags
  extends
    CommonFlags,
    ViewFlags,
    Pick<Options, 'scale' | 'strict' | 'quirks' | 'colorSpace' | 'sampleType' | 'bitsStored'> {
  format?: string;
  fax?: Scheme;
  width?: number;
  lsbFirst?: boolean;
}

const SCHEME_OF_EXTENSION: Partial<Record<string, Scheme>> = {
  g3: 'mh',
  g4: 'mmr',
  mh: 'mh',
  mr: 'mr',
  mmr: 'mmr',
};

function bilevelOptions(input: string, flags: DecodeFlags): DecodeOptions {
  const given = (flags.options as DecodeOptions | undefined)?.fax;
  const scheme = flags.fax ?? given?.scheme ?? SCHEME_OF_EXTENSION[extensionOf(input)];
  if (!scheme && flags.width !== undefined) throw usageError('--width needs --fax');
  const { lsbFirst } = flags;
  if (!scheme) return lsbFirst ? { jbig: { lsbFirst } } : {};
  return {
    format: 'fax',
    fax: { ...given, scheme, lsbFirst, width: flags.width ?? given?.width ?? USUAL_FAX_WIDTH },
  };
}

// As in printf: %d, or %03d for three digits.
const PAGE_NUMBER = /%(0\d)?d/;

const numbered = (pattern: string, page: number) =>
  pattern.replace(PAGE_NUMBER, (_, digits?: string) => String(page).padStart(Number(digits), '0'));

async function render(name: string, file: Uint8Array, options: Options, format: Format) {
  if (format === 'raw') {
    const { data, info, warnings } = await decode(file, { output: 'native', ...options });
    reportWarnings(name, warnings);
    return { info, content: [new Uint8Array(data.buffer, data.byteOffset, data.byteLength)] };
  }
  if (options.sampleType ?? options.bitsStored) {
    throw usageError('--sample-type and --bits-stored need the raw format');
  }
  const { raster, metadata, info } = await decodeRaster(
    name,
    file,
    { ...options, sampleType: undefined },
    format === 'pam',
  );
  return {
    info,
    content: format === 'png' ? writePng(raster, metadata) : writePnm(raster, format),
  };
}

export async function decodeFile(
  input: string,
  output: string,
  flags: DecodeFlags,
  write: Write,
): Promise<void> {
  const format = chooseFormat(FORMATS, output, flags.format);
  const { scale, strict, quirks, colorSpace, sampleType, bitsStored } = flags;
  const options = apiOptions<Options>(flags, {
    scale,
    ...viewOptions(flags),
    strict,
    quirks,
    colorSpace,
    sampleType,
    bitsStored,
    ...bilevelOptions(input, flags),
  });

  const file = await readInput(input);
  const name = nameOfInput(input);
  const wantsAll = options.page === undefined && PAGE_NUMBER.test(output);
  for (let page = options.page ?? 0, end = page + 1; page < end; page++) {
    const { content, info } = await concerning(page > 0 ? `${name}, page ${page}` : name, () =>
      render(name, file, { ...options, page }, format),
    );
    const { pages = 1 } = info;
    if (wantsAll) end = pages;
    else if (pages > 1 && options.page === undefined) {
      report(
        `note: this is page 0 of ${pages}. Choose another with --page, or put %d into the name for all`,
      );
    }
    await write(info.tiff ? numbered(output, page) : output, content);
  }
}
