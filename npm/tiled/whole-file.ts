// A file without a grid of tiles, as one level with one tile.
import { decode, probe } from '../decode/decode.js';
import type { FileBytes } from './file-bytes.js';
import { levelOf } from './levels.js';
import type { OpenTiledOptions } from './options.js';
import type { OpenFile } from './tiled-file.js';

export async function openWhole(file: FileBytes, options: OpenTiledOptions): Promise<OpenFile> {
  const { tables, limits, signal } = options;
  const shared = { tables, limits, signal };
  let info = await probe(file.chunks(signal), shared);
  // Only the end of the data tells the height of some files.
  if (info.height === 0 || info.format === 'jbig') {
    ({ info } = await decode(file.chunks(signal), { ...shared, output: 'native' }));
  }
  return {
    info,
    levels: [levelOf(info, { ...info, scaleX: 1, scaleY: 1 })],
    warnings: [],
    async *excerpt(_level, _area, stop) {
      let offset = 0;
      for await (const bytes of file.chunks(stop)) {
        yield { pieces: [{ bytes, offset }], last: false };
        offset += bytes.length;
      }
    },
  };
}
