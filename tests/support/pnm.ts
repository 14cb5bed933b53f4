// Raw PBM, PGM and PPM, as the outside programs read and write them.
import type { Picture } from './pictures.js';

export function writePnm({ width, height, channels, bitDepth, data }: Picture): Buffer {
  const header =
    bitDepth === 1
      ? `P4\n${width} ${height}\n`
      : `P${channels === 1 ? 5 : 6}\n${width} ${height}\n${2 ** bitDepth - 1}\n`;
  const body = Buffer.from(new Uint8Array(data.buffer, data.byteOffset, data.byteLength));
  return Buffer.concat([Buffer.from(header), bitDepth > 8 ? body.swap16() : body]);
}

export function readPnm(file: Uint8Array): Picture {
  const text = Buffer.from(file.subarray(0, 200)).toString('latin1');
  const header =
    /^P(4)\s+(\d+)\s+(\d+)\s/.exec(text) ?? /^P([56])\s+(\d+)\s+(\d+)\s+(\d+)\s/.exec(text);
  if (!header) throw new Error(`not a raw PNM file: ${JSON.stringify(text.slice(0, 20))}`);
  const [kind, width, height, maxval = 1] = header.slice(1).map(Number);
  const bitDepth = 32 - Math.clz32(maxval);
  const body = new Uint8Array(file.subarray(header[0].length));
  if (bitDepth > 8) Buffer.from(body.buffer).swap16();
  const data = bitDepth > 8 ? new Uint16Array(body.buffer) : body;
  return { width, height, channels: kind === 6 ? 3 : 1, bitDepth, data };
}
