// A bar for each speed that is measured against another codec, as SVG.
import type { SpeedResult } from './measure.js';

const LABEL_WIDTH = 330;
const BAR_WIDTH = 300;
const WIDTH = 880;
const ROW_HEIGHT = 26;
const TOP = 44;

const escape = (text: string) => text.replace(/[<>&]/g, (found) => `&#${found.charCodeAt(0)};`);

export function drawChart(results: SpeedResult[]): string {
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
    `<text x="${WIDTH / 2}" y="22" text-anchor="middle" font-weight="bold">Speed of stillcodec over that of a peer (the line is equal speed)</text>`,
    ...bars,
    `<path d="M${parity} ${TOP - 6}V${bottom}" stroke="#222" stroke-dasharray="3 3"/>`,
    '</svg>\n',
  ].join('\n');
}
