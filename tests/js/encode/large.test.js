// A pyramid wider than a JPEG frame can be, written and read in processes of their own.
import path from 'node:path';
import { inTemporaryFolder, ROOT, run } from '../../support/programs.js';

const MIB = 2 ** 20;

// On Linux, the system's own figure for the peak starts at the size of the parent process.
const SHARED = `
  import fs from 'node:fs';
  import { encodeStream, openTiled } from 'stillcodec';
  const [width, height, file] = [70000, 4000, process.argv[1]];
  const shade = (at, channel) => 128 + 100 * Math.sin(at / (9 + 5 * channel)) * Math.cos(at / 1013);
  let peak = 0;
  const watch = () => (peak = Math.max(peak, process.memoryUsage.rss()));
`;

const WRITE = `
  const strip = Uint8Array.from({ length: 3 * (width + height) }, (_, at) => shade(Math.floor(at / 3), at % 3));
  function* rows() {
    for (let y = 0; y < height; y++, watch()) yield strip.subarray(3 * y, 3 * (y + width));
  }
  const options = { quality: 85, container: 'spiff', tiling: { type: 'pyramidal' } };
  for await (const chunk of encodeStream({ width, height, channels: 3 }, rows(), options)) {
    fs.appendFileSync(file, chunk);
    watch();
  }
  console.log(JSON.stringify({ peak }));
`;

const READ = `
  const tiled = await openTiled(await fs.openAsBlob(file));
  const errors = [];
  for (const [level, x, y] of [[0, 69400, 3500], [1, 32600, 700]]) {
    const { data } = await tiled.readRegion({ x, y, width: 600, height: 500 }, { level, output: 'native' });
    const error = data.reduce((sum, sample, at) => {
      const pixel = Math.floor(at / 3);
      const place = (x + (pixel % 600) + y + Math.floor(pixel / 600) + 1) * 2 ** level - 1;
      return sum + Math.abs(sample - shade(place, at % 3));
    }, 0);
    errors.push(error / data.length);
    watch();
  }
  console.log(JSON.stringify({ peak, errors, width: tiled.width, levels: tiled.levels.length }));
`;

test('70000 x 4000 is written, and regions are read back, each within 512 MiB', () => {
  const [written, read] = inTemporaryFolder((folder) =>
    [WRITE, READ].map((script) => {
      const args = ['--input-type=module', '-e', SHARED + script, path.join(folder, 'large.spf')];
      return JSON.parse(run(process.execPath, args, '', { cwd: ROOT }));
    }),
  );
  expect(Math.max(written.peak, read.peak) / MIB).toBeLessThan(512);
  expect(read).toMatchObject({ width: 70000, levels: 10 });
  expect(Math.max(...read.errors)).toBeLessThan(3);
});
