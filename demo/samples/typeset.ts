// Black-and-white pages from SVG.
import sharp from 'sharp';
import type { Size } from 'stillcodec';
import { drawPicture } from '../../tests/support/pictures.js';
import type { Picture } from './photos.js';

export const text = (x: number, y: number, size: number, words: string, more = '') =>
  `<text x="${x}" y="${y}" font-size="${size}" ${more}>${words}</text>`;

export const lines = (left: number, top: number, size: number, all: string[]) =>
  all.map((line, index) => text(left, top + 1.45 * size * index, size, line)).join('');

/** Draws lines from margin to margin, on a page of this width. */
export const ruleAcross = (width: number, margin: number) => (y: number, thickness: number) =>
  `<rect x="${margin}" y="${y}" width="${width - 2 * margin}" height="${thickness}"/>`;

/** The grey levels of a white page with these SVG elements on it. */
export function typeset({ width, height }: Size, elements: string): Promise<Buffer> {
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}"
    font-family="DejaVu Serif, Georgia, serif"><rect width="100%" height="100%" fill="#fff"/>${elements}</svg>`;
  return sharp(Buffer.from(svg)).extractChannel(0).raw().toBuffer();
}

export const toBilevel = ({ width, height }: Size, grey: Uint8Array): Picture =>
  drawPicture(width, height, { bitDepth: 1 }, (x, y) => 1 - grey[y * width + x] / 255);
