import { createWriteStream } from 'node:fs';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { decode, encode, encodeStream } from 'stillcodec';
import { sha256 } from '../../support/bytes.js';
import { makePicture } from '../../support/pictures.js';
import { makeTemporaryFolder, removeFolder, ROOT, run } from '../../support/programs.js';

const READ = `
  const { openTiled } = require(process.argv[1]);
  require('node:fs/promises').open(process.argv[2]).then(async (handle) => {
    const image = await openTiled(handle);
    const { data } = await image.readRegion({ x: 66560, y: 0, width: 3440, height: 4000 });
    const hash = require('node:crypto').createHash('sha256');
    hash.update(data.subarray(4 * 3440 * 3840));
    console.log(JSON.stringify([hash.digest('hex'), process.resourceUsage().maxRSS / 1024]));
    await handle.close();
  });
`;

test('a region of a 70000 x 4000 pyramid is read back under 512 MiB', async () => {
  const [shape, corner] = [{ width: 70000, height: 4000 }, makePicture(3440, 16, { channels: 1 })];
  const band = new Uint8Array(16 * shape.width);
  for (let y = 0; y < 16; y++) {
    band.set(corner.data.subarray(3440 * y, 3440 * (y + 1)), y * shape.width + 66560);
  }
  const folder = makeTemporaryFolder();
  try {
    const file = path.join(folder, 'wide.spf');
    const options = { tiling: { type: 'pyramidal' }, container: 'spiff' };
    const chunks = encodeStream({ ...shape, channels: 1 }, Array(250).fill(band), options);
    await pipeline(chunks, createWriteStream(file));
    const [hash, mebibytes] = JSON.parse(run(process.execPath, ['-e', READ, ROOT, file]));
    // Grey blocks are coded each by itself, so a plain JPEG of the same rows has the same pixels.
    const data = Buffer.concat(Array(10).fill(corner.data));
    expect(hash).toBe(sha256((await decode(await encode({ ...corner, height: 160, data }))).data));
    expect(mebibytes).toBeLessThan(512);
  } finally {
    removeFolder(folder);
  }
});
