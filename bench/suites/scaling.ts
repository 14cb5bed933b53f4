// Time and memory of a baseline q85 4:2:0 decode as the picture grows, each in a new process.
import { INTERNAL_PATH } from '../../tests/support/internal.js';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { run } from '../../tests/support/programs.js';
import type { Row } from '../harness/rows.js';
import { once } from '../peers/load.js';
import { cut, photos } from '../photos.js';

const MIB = 2 ** 20;

const SCRIPT = `
  const { decodeSync, decoderGauges } = require(process.argv[1]);
  const fs = require('node:fs');
  const file = fs.readFileSync(0);
  const decode = () => {
    const start = performance.now();
    decodeSync(file);
    return performance.now() - start;
  };
  const cold = decode();
  // On Linux, maxRSS starts at that of the parent, and VmHWM does not.
  const status = process.platform === 'linux' ? fs.readFileSync('/proc/self/status', 'utf8') : '';
  const rss = (/VmHWM:\\s*(\\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS) * 1024;
  const warm = Array.from({ length: 5 }, decode).sort((a, b) => a - b)[2];
  console.log(JSON.stringify({ cold, warm, rss, heap: decoderGauges().heapBytes }));
`;

function rowsFor(width: number, height: number): Row[] {
  const megapixels = (width * height) / 1e6;
  const figures = once(() => {
    const file = cjpeg(cut(photos({ quick: true })[0], width, height), '-quality', 85);
    const output = run(process.execPath, ['-e', SCRIPT, INTERNAL_PATH], file).toString();
    return JSON.parse(output) as Record<'cold' | 'warm' | 'rss' | 'heap', number>;
  });
  const row = (name: string, unit: string, measure: () => number, atMost?: number): Row => ({
    name: `${megapixels} megapixels: ${name}`,
    unit,
    atMost,
    slow: megapixels > 24,
    measure,
  });
  return [
    row('first decode', 'ms', () => figures().cold),
    row('warm decode', 'ms', () => figures().warm),
    row('WebAssembly memory', 'MiB', () => figures().heap / MIB, megapixels === 24 ? 4 : undefined),
    row('peak of the process', 'MiB', () => figures().rss / MIB),
  ];
}

export default [...rowsFor(2000, 1200), ...rowsFor(6000, 4000), ...rowsFor(12500, 8000)];
