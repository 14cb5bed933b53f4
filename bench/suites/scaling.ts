// Time and memory of a q85 4:2:0 decode as the picture grows. Each baseline one has a new process.
import { decodeSync } from 'stillcodec';
import { INTERNAL_PATH } from '../../tests/support/internal.js';
import { cjpeg } from '../../tests/support/libjpeg.js';
import { run } from '../../tests/support/programs.js';
import { median } from '../harness/measure.js';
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

/** All the coefficients are kept, so this shows the cost of fresh WebAssembly memory. */
function progressiveRow(width: number, height: number): Row {
  return {
    name: `${(width * height) / 1e6} megapixels: progressive, into`,
    unit: 'ms',
    slow: true,
    measure() {
      const picture = cut(photos({ quick: true })[0], width, height);
      const file = cjpeg(picture, '-quality', 85, '-progressive');
      const into = new Uint8Array(4 * width * height).fill(1);
      const time = () => {
        const start = performance.now();
        decodeSync(file, { into });
        return performance.now() - start;
      };
      return median(Array.from({ length: 5 }, time));
    },
  };
}

export default [
  ...rowsFor(2000, 1200),
  ...rowsFor(6000, 4000),
  ...rowsFor(12500, 8000),
  progressiveRow(4000, 3000),
  progressiveRow(12000, 10000),
];
