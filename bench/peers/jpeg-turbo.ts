// Native libjpeg-turbo 3 as a Node add-on, called as stillcodec is: synchronously, to and from RGBA.
import type { Picture } from '../../tests/support/pictures.js';
import type { Peer } from '../harness/rows.js';
import { once, require } from './load.js';

const turbo = once(() => require('@julusian/jpeg-turbo') as typeof import('@julusian/jpeg-turbo'));

const peer = (run: () => void): Peer => ({ name: 'jpeg-turbo', kind: 'native', run });

/** Without `into`, each file gets a fresh buffer. */
export function turboDecoder(files: Buffer[], into?: Buffer): Peer {
  const { decompressSync, FORMAT_RGBA: format } = turbo();
  return peer(() => {
    for (const file of files) {
      if (into) decompressSync(file, into, { format });
      else decompressSync(file, { format });
    }
  });
}

export function turboEncoder(pictures: Picture[], quality: number): Peer {
  const { compressSync, FORMAT_RGBA: format, SAMP_420: subsampling } = turbo();
  return peer(() => {
    for (const { width, height, data } of pictures) {
      compressSync(Buffer.from(data.buffer), { format, width, height, subsampling, quality });
    }
  });
}
