// The results as a Markdown table, which reads well in a terminal too.
import type { Result } from './measure.js';

const WIDTHS = [50, 12, 36, 14];

export const short = (value: number) => String(Number(value.toPrecision(3)));

function line(cells: string[]): string {
  return `| ${cells.map((cell, index) => cell.padEnd(WIDTHS.at(index) ?? 0)).join(' | ')} |`;
}

export const HEADER = [
  line(['Work', 'stillcodec', 'Ratio', 'Target', 'Peers, MP/s']),
  line([...WIDTHS, 11].map((width) => '-'.repeat(width))),
].join('\n');

const verdict = (target: string, met: boolean) => `${target} ${met ? 'met' : 'MISSED'}`;

export function formatResult(result: Result): string {
  if ('value' in result) {
    const { name, value, unit, atMost, atLeast } = result;
    const targets = [];
    if (atMost !== undefined) targets.push(verdict(`≤ ${atMost}`, value <= atMost));
    if (atLeast !== undefined) targets.push(verdict(`≥ ${atLeast}`, value >= atLeast));
    return line([name, `${short(value)} ${unit}`, '', targets.join(', '), '']);
  }
  const { name, ours, peers, rival, ratio, target } = result;
  return line([
    name,
    `${short(ours)} MP/s`,
    `${ratio.toFixed(2)}× ${rival}`,
    target === undefined ? '' : verdict(`${short(target)}×`, ratio >= target),
    peers.map((peer) => `${peer.name} ${short(peer.speed)}`).join(', '),
  ]);
}
