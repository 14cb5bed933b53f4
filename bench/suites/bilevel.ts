// JBIG and G4 on the eight CCITT pages: whole calls through the public API, to and from packed bits.
import { decodeSync, encodeSync, type DecodeOptions, type EncodeOptions } from 'stillcodec';
import { libtiffEncode, pbmtojbg, wrapInTiff } from '../../tests/support/bilevel.js';
import { writePnm } from '../../tests/support/pnm.js';
import type { Peer, Row, SpeedRow } from '../harness/rows.js';
import { PAGE_SOURCE, pages } from '../pages.js';
import { nativeLibrary } from '../peers/native.js';
import { countPixels } from '../photos.js';

function row(
  name: string,
  target: number | undefined,
  prepare: () => [() => unknown, Peer],
): SpeedRow {
  return {
    name: `${name}, ${PAGE_SOURCE} pages`,
    against: 'native',
    target,
    prepare() {
      const [ours, peer] = prepare();
      return { pixels: countPixels(pages()), ours, peers: [peer] };
    },
  };
}

const decodeAll = (files: Uint8Array[], options?: DecodeOptions) => () =>
  files.map((file) => decodeSync(file, { output: 'native', ...options }));

const encodeAll = (options: EncodeOptions) => () =>
  pages().map((page) => encodeSync(page, options));

function jbigRows(name: string, layers: number): Row[] {
  return [
    row(`Decode JBIG, ${name}`, layers === 0 ? 2.6 : 2.3, () => {
      const files = pages().map((page) => pbmtojbg(page, '-d', layers));
      return [decodeAll(files), nativeLibrary('libjbig', ['decode-jbig'], files)];
    }),
    row(`Encode JBIG, ${name}`, 1, () => [
      encodeAll({ format: 'jbig', layers }),
      nativeLibrary('libjbig', ['encode-jbig', layers], pages().map(writePnm)),
    ]),
  ];
}

export default [
  ...jbigRows('one layer', 0),
  ...jbigRows('progressive', 3),
  row('Decode G4', 1.2, () => {
    const strips = pages().map((page) => libtiffEncode(page, '-c', 'g4'));
    const tiffs = strips.map((strip, index) => wrapInTiff(strip, pages()[index], { 259: 4 }));
    const { width, height } = pages()[0];
    return [
      decodeAll(strips, { format: 'fax', fax: { scheme: 'mmr', width, height } }),
      nativeLibrary('libtiff', ['decode-tiff'], tiffs),
    ];
  }),
  row('Encode G4', undefined, () => [
    encodeAll({ format: 'fax' }),
    nativeLibrary('libtiff', ['encode-tiff', 'scratch.tif'], pages().map(writePnm)),
  ]),
] satisfies Row[];
