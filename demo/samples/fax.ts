// A fax of three pages, each half a sheet of A4.
import type { Picture } from './photos.js';
import { lines, ruleAcross, text, toBilevel, typeset } from './typeset.js';

export const FAX_RESOLUTION = { x: 200, y: 200 };

const SIZE = { width: 1728, height: 1168 };
const MARGIN = 130;

const rule = ruleAcross(SIZE.width, MARGIN);

const heading = (words: string) =>
  text(MARGIN, 290, 120, words, 'font-weight="bold"') + rule(340, 8);

function table(rows: string[][]): string {
  const right = (x: number, y: number, words: string) => text(x, y, 48, words, 'text-anchor="end"');
  return rows
    .map(([item, count, price], index) => {
      const y = 450 + 115 * index;
      const cells = text(MARGIN, y, 48, item) + right(1250, y, count);
      return cells + right(SIZE.width - MARGIN, y, price) + rule(y + 40, 2);
    })
    .join('');
}

const PAGES = [
  heading('Fax') +
    lines(MARGIN, 450, 52, [
      'To: the stock room',
      'From: the front office',
      'About: paper for the fax machine',
      '',
      'We are down to the last roll. The order is on the',
      'next page, and the slip to sign on the one after.',
    ]),
  heading('Order') +
    table([
      ['Item', 'Count', 'Price'],
      ['Thermal paper, 30 m', '12', '42.00'],
      ['Cleaning sheets', '5', '7.50'],
      ['Telephone cord, 3 m', '1', '4.20'],
      ['Total', '', '53.70'],
    ]),
  heading('Receipt') +
    lines(MARGIN, 450, 52, ['The goods of page 2 came whole and dry.']) +
    [700, 920]
      .map((y, index) => rule(y, 3) + text(MARGIN, y + 56, 40, ['Date', 'Signature'][index]))
      .join(''),
];

export function drawFax(): Promise<Picture[]> {
  return Promise.all(
    PAGES.map(async (page, index) => {
      const header = text(
        MARGIN,
        80,
        32,
        `SAMPLE FAX · PAGE ${index + 1} OF ${PAGES.length}`,
        'letter-spacing="5"',
      );
      return toBilevel(SIZE, await typeset(SIZE, header + page));
    }),
  );
}
