// A bar for each headline speed, as SVG.
import type { SpeedResult } from './measure.js';

// The rows that the chart shows, and what it calls them.
const HEADLINES = {
  'Decode q85 4:2:0': 'Decode a JPEG, against WebAssembly',
  'Decode progressive': 'Decode a progressive JPEG, against WebAssembly',
  'Encode baseline q85 4:2:0': 'Encode a JPEG, against WebAssembly',
  'Native: decode q85 4:2:0, into': 'Decode a JPEG, against native code',
  'Native: decode progressive, into': 'Decode a progressive JPEG, against native code',
  'Native: decode 64 × 64': 'Decode a JPEG of 64 × 64, against native code',
  'Native: encode baseline q85': 'Encode a JPEG, against native code',
  'Phone photo to a 400-pixel JPEG': 'Make a thumbnail of a phone photo',
  'Decode JBIG, one layer, CCITT pages': 'Decode JBIG, against native code',
  'Decode G4, CCITT pages': 'Decode a fax, against native code',
};

const LABEL_WIDTH = 360;
const BAR_WIDTH = 300;
const WIDTH = 800;
const ROW_HEIGHT = 26;
const TOP = 44;

const escape = (text: string) => text.replace(/[<>&]/g, (found) => `&#${found.charCodeAt(0)};`);

export function drawChart(all: SpeedResult[]): string {
  const results = Object.entries(HEADLINES).flatMap(([row, label]) =>
    all.filter(({ name }) => name === row).map((result) => ({ ...result, name: label })),
  );
  const unit = BAR_WIDTH / Math.max(1, ...results.map(({ ratio }) => ratio));
  const bottom = TOP + results.length * ROW_HEIGHT;
  const parity = (LABEL_WIDTH + unit).toFixed(1);
  const bars = results.map(({ name, ratio, rival }, index) => {
    const y = TOP + index * ROW_HEIGHT;
    const end = LABEL_WIDTH + Math.max(ratio, 1) * unit;
    return [
      `<text x="${LABEL_WIDTH - 10}" y="${y + 14}" text-anchor="end">${escape(name)}</text>`,
      `<rect x="${LABEL_WIDTH}" y="${y}" width="${(ratio * unit).toFixed(1)}" height="19" fill="#3b82c4"/>`,
      `<text x="${(end + 8).toFixed(1)}" y="${y + 14}">${ratio.toFixed(2)}× ${escape(rival)}</text>`,
    ].join('');
  });
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${bottom + 10}" font-family="sans-serif" font-size="13" fill="#222">`,
    `<rect width="100%" height="100%" fill="#fff"/>`,
    `<text x="${WIDTH / 2}" y="22" text-anchor="middle" font-weight="bold">Times as fast as the best peer measured, on one thread (the line is equal speed)</text>`,
    ...bars,
    `<path d="M${parity} ${TOP - 6}V${bottom}" stroke="#222" stroke-dasharray="3 3"/>`,
    '</svg>\n',
  ].join('\n');
}
