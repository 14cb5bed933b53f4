// A page as a fax machine would scan it, with text, a drawing and a halftone.
import { photo, type Picture } from './photos.js';
import { lines, ruleAcross, text, toBilevel, typeset } from './typeset.js';

const [WIDTH, HEIGHT] = [2592, 1728];
const MARGIN = 150;
const HALFTONE = { x: 1690, y: 450, width: 752, height: 608 };

const OPENING = [
  'A scanned page is four million dots, and nearly all of them can be',
  'foretold from their neighbours. JBIG pays only for the surprises.',
  'It can also send the page as a stack of layers, each twice as fine',
  'as the one before. The first is a small part of the file, and shows',
  'where the text lies. The next gives the headings, the next the words,',
  'and the last restores every dot of the original.',
];

const COLUMN = [
  'A reader who is leafing through',
  'an archive sees at once whether',
  'this is the page, and need not',
  'wait for the rest if it is not.',
  'Each layer is coded with the',
  'one below as its context, so',
  'all of them together cost about',
  'as much as the finest alone.',
];

const rule = ruleAcross(WIDTH, MARGIN);

/** Five sheets, each larger than the one before. */
function diagram(bottom: number): string {
  let x = MARGIN;
  return [56, 108, 190, 310, 500]
    .map((height, layer) => {
      const [left, width] = [x, 0.75 * height];
      x += width + 140;
      const rows = Array.from({ length: 2 + 3 * layer }, (_, row) => {
        const y = bottom - height + ((row + 1) * height) / (3 + 3 * layer);
        return `M${left + width / 7} ${y}h${width * (row % 4 === 3 ? 0.45 : 0.71)}`;
      });
      const arrow = layer < 4 ? `M${left + width + 30} ${bottom - 28}h80m-18 -14l18 14l-18 14` : '';
      const sheet = `M${left} ${bottom}h${width}v${-height}h${-width}z`;
      const label = text(
        left + width / 2,
        bottom + 52,
        32,
        `Layer ${layer}`,
        'text-anchor="middle"',
      );
      return `<path d="${sheet}${rows.join('')}${arrow}" fill="none" stroke="#000" stroke-width="4"/>${label}`;
    })
    .join('');
}

const ELEMENTS = `
  ${text(MARGIN, 140, 34, 'NOTES ON BI-LEVEL CODING', 'letter-spacing="6"')}${rule(170, 8)}
  ${text(MARGIN, 350, 132, 'A page, layer by layer', 'font-weight="bold"')}
  ${lines(MARGIN, 484, 42, OPENING)}${diagram(1440)}${lines(HALFTONE.x, 1140, 36, COLUMN)}
  ${rule(1580, 3)}${text(MARGIN, 1636, 30, 'ITU-T T.82, progressive bi-level image compression')}`;

export async function drawDocument(): Promise<Picture> {
  const data = await typeset({ width: WIDTH, height: HEIGHT }, ELEMENTS);
  const { x: left, y: top, width, height } = HALFTONE;
  const { data: rgb } = await photo('fig', { width, height });
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      // A screen of round dots at 45 degrees.
      const screen = (Math.cos(((x + y) * Math.PI) / 4) + Math.cos(((x - y) * Math.PI) / 4)) / 4;
      const light = Math.sqrt((rgb[3 * (y * width + x)] + 3 * rgb[3 * (y * width + x) + 1]) / 1020);
      data[(top + y) * WIDTH + left + x] = light > screen + 0.5 ? 255 : 0;
    }
  }
  return toBilevel({ width: WIDTH, height: HEIGHT }, data);
}
