// What the conformance suite leaves open about the 19 streams of T.84 G.3.4: the order of their
// segments, their likeness to the source, and transcoding. The order is the one that Annex B
// prescribes, where the figures differ from it, and each AC scan has one component.
import { decodeSync, transcode, validate } from 'stillcodec';
import { ANNEX_G_STREAMS, noise } from '../../conformance/annex-g.js';
import { firstDifference } from '../../support/bytes.js';
import { crop, psnr } from '../../support/pictures.js';
import { PROCESSES } from '../../support/processes.js';
import { outlineOf, parametersOf } from '../../support/segments.js';

// For each stream: CAP0 and CAP1, and the segments after VER.
const STRUCTURES = {
  1: ['0102', 'DQT DQS SOF1 DHT SOS DHT SOS'],
  2: ['4104', 'DHP DQT SOF1 DHT SOS EXP( SRF SOF5 (DHT )?SOS){4}'],
  3: ['4304', 'DHP DQT SOF9 DAC SOS EXP( SRF SOF13 DAC SOS){4}'],
  4: ['1108', 'DQT SOF2 DRI DHT SOS RST( (DHT )?SRS SOS RST){9}'],
  5: ['1308', 'DQT SOF10 DRI DAC SOS RST( DAC SRS SOS RST){9}'],
  6: ['0110', 'DQT SOF1 DHT SOS SRS SOS'],
  7: ['0120', 'DQT DHT DTI( DTT SOF1 SOS){16}'],
  8: ['0040', 'DQT DHT DTI( DTT SOF0 SOS){21}'],
  9: ['0160', 'DTI( DTT (VER )?DCR DQT SOF1 DHT SOS){17}'],
  10: ['6104', 'DHP SOF3 DHT SOS EXP( SRF SOF7 (DHT )?SOS){4}'],
  11: ['6304', 'DHP SOF11 DAC SOS EXP( SRF SOF15 DAC SOS){4}'],
  12: ['2110', 'SOF3 DHT SOS DHT SRS SOS'],
  13: ['2310', 'SOF11 DAC SOS DAC SRS SOS'],
  14: ['2120', 'DTI( DTT SOF3 DHT SOS){16}'],
  15: ['2320', 'DTI( DTT SOF11 DAC SOS){16}'],
  16: ['2140', 'DTI( DTT SOF3 DHT SOS){21}'],
  17: ['2340', 'DTI( DTT SOF11 DAC SOS){21}'],
  18: ['2160', 'DTI( DTT (VER )?DCR SOF3 DHT SOS){17}'],
  19: ['2360', 'DTI( DTT (VER )?DCR SOF11 DAC SOS){17}'],
};

function interleaved({ width, height, planes }) {
  const channels = planes.length;
  const data = new Uint8Array(width * height * channels).map(
    (_, at) => planes[at % channels].data[Math.floor(at / channels)],
  );
  return { width, height, channels, bitDepth: 8, data };
}

const tiledSource = { ...interleaved(noise(3 * 124, 120, 1)), width: 124, channels: 3 };
const square = (x, y, side) => ({ x, y, width: side, height: side });

// For each extension: its source, a part of that which is coded in full, and where it comes out.
const SHARP = {
  'variable quantization': [interleaved(noise(127, 129, 4)), square(0, 0, 127)],
  'hierarchical refinement': [interleaved(noise(127, 129, 3)), square(64, 16, 48)],
  'progressive refinement': [interleaved(noise(127, 129, 3)), square(32, 32, 48)],
  'component refinement': [interleaved(noise(127, 129, 4)), square(24, 40, 64)],
  'simple tiling': [tiledSource, square(4, 0, 120)],
  'pyramidal tiling': [tiledSource, square(4, 0, 120)],
  'composite tiling': [interleaved(noise(64, 128, 3)), square(16, 96, 32), square(64, 96, 32)],
};

describe.each(ANNEX_G_STREAMS)('stream $number', ({ number, extension, process, make }) => {
  const { family, arithmetic } = PROCESSES[process - 1];
  const lossless = family === 'lossless';
  const [source, part, place = part] = SHARP[extension];
  // The components stand for no colours, so none must be converted.
  const colorSpace = source.channels === 3 ? 'rgb' : 'cmyk';
  const read = (stream) => decodeSync(stream, { output: 'native', colorSpace, strict: true });

  let file, image;
  beforeAll(async () => {
    file = await make();
    image = read(file);
  });

  test('has its structure', () => {
    const [capabilities, outline] = STRUCTURES[number];
    expect(outlineOf(file)).toMatch(new RegExp(`^SOI VER ${outline} EOI$`));
    expect(parametersOf(file, 'VER')[0].toString('hex')).toBe(`0100${capabilities}`);
  });

  test(lossless ? 'decodes exactly' : 'decodes closely', () => {
    // Unrelated noise gives 8 dB.
    const least = lossless ? Infinity : extension === 'variable quantization' ? 20 : 27;
    expect(psnr(crop(image, place), crop(source, part))).toBeGreaterThanOrEqual(least);
  });

  test('is transcoded to the other entropy coder with the same samples', async () => {
    const other = await transcode(file, { arithmetic: !arithmetic, progressive: !lossless });
    expect((await validate(other)).findings).toEqual([]);
    const { info, data } = read(other);
    expect(info.arithmetic).toBe(!arithmetic);
    expect(firstDifference(data, image.data)).toBeUndefined();
  });
});
