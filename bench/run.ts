// Runs the rows of bench/suites/ against the built package.
//
//   npm run bench                       everything
//   npm run bench -- progressive jbig   rows whose suite or name matches one of these patterns
//   npm run bench -- --quick            one photo, few rounds, fewer peers
//   npm run bench -- --chart FILE.svg   also draws the headline ratios
//   npm run bench -- --curves FILE.svg  also draws score against size, for each encoder
import { readdirSync, writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { main } from '../scripts/process.js';
import { drawChart } from './harness/chart.js';
import { measure, type SpeedResult } from './harness/measure.js';
import { formatResult, HEADER } from './harness/report.js';
import type { Row } from './harness/rows.js';
import { PHOTO_SOURCE } from './photos.js';
import { drawCurves } from './rate/chart.js';

async function findRows(patterns: string[]): Promise<Row[]> {
  const wanted = new RegExp(patterns.join('|'), 'i');
  const rows: Row[] = [];
  for (const file of readdirSync(path.join(import.meta.dirname, 'suites')).sort()) {
    const suite = (await import(`./suites/${file}`)) as { default: Row[] };
    rows.push(...suite.default.filter((row) => wanted.test(`${file} ${row.name}`)));
  }
  return rows;
}

main(async () => {
  const { values, positionals } = parseArgs({
    options: {
      quick: { type: 'boolean', default: false },
      chart: { type: 'string' },
      curves: { type: 'string' },
    },
    allowPositionals: true,
  });
  const rows = await findRows(positionals);
  if (rows.length === 0) throw new Error('no row matches');

  console.log(`Node ${process.version}, ${cpus().length} cores of ${cpus()[0].model}.`);
  console.log(`Photos: ${PHOTO_SOURCE}.${values.quick ? ' A quick run: rough figures.' : ''}`);
  console.log(`\n${HEADER}`);
  const charted: SpeedResult[] = [];
  for (const row of rows) {
    if (values.quick && 'slow' in row && row.slow) continue;
    try {
      const result = await measure(row, values);
      console.log(formatResult(result));
      if ('ratio' in result) charted.push(result);
    } catch (error) {
      console.error(`${row.name} failed: ${String(error)}`);
      process.exitCode = 1;
    }
  }
  if (values.chart) writeFileSync(values.chart, drawChart(charted));
  if (values.curves) writeFileSync(values.curves, await drawCurves());
  // The worker threads of some peers never end.
  process.exit();
});
