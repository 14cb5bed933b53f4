import { createDecoder, decode, decodeSync, probe, StillcodecError } from 'stillcodec';
import { streamOf } from '../../support/bytes.js';
import { internal } from '../../support/internal.js';
import { writePnm } from '../../support/pnm.js';
import { run } from '../../support/programs.js';
import { baseline, expectPicture, picture, progressive, thrownBy, withSegment } from './samples.js';

const latin1 = (text) => Buffer.from(text, 'latin1');
const convert = (codec) =>
  run('ffmpeg', ['-i', '-', '-c:v', codec, '-f', 'image2pipe', '-'], writePnm(picture));

test.each([
  ['PNG', () => run('pnmtopng', [], writePnm(picture))],
  ['WebP', () => convert('libwebp')],
  ['JPEG-LS', () => convert('jpegls')],
  ['JPEG 2000', () => convert('jpeg2000')],
  ['GIF', () => convert('gif')],
  ['BMP', () => convert('bmp')],
  ['PNM', () => writePnm(picture)],
  ['HEIC', () => latin1('\0\0\0\x18ftypheic\0\0\0\0mif1heic')],
  ['AVIF', () => latin1('\0\0\0\x1cftypavif\0\0\0\0avifmif1miaf')],
  ['JBIG2', () => latin1('\x97JB2\r\n\x1a\n\x01\0\0\0\x01')],
  ['DICOM', () => latin1(`${'\0'.repeat(128)}DICM\x02\0\0\0`)],
  ['HTML', () => latin1('\xef\xbb\xbf\n  <!DOCTYPE html><title>502 Bad Gateway</title>')],
  ['Base64', () => latin1(baseline.toString('base64'))],
  ['UTF-16', () => Buffer.from('\ufeffP2 1 1 9 3', 'utf16le')],
])('%s is named, however it arrives', async (name, make) => {
  const file = make();
  const expected = { code: 'unrecognized', offset: 0, message: expect.stringContaining(name) };
  await expect(decode(file)).rejects.toMatchObject(expected);
  await expect(decode(streamOf(file, 1))).rejects.toMatchObject(expected);
});

test('an error is a StillcodecError for every copy of the package, and spoils nothing', () => {
  const error = thrownBy(() => decodeSync(new Uint8Array(0)));
  expect(error).toMatchObject({ name: 'StillcodecError', code: 'truncated', offset: 0 });
  expect(error).toBeInstanceOf(StillcodecError);
  expect(error).toBeInstanceOf(internal.StillcodecError);
  expect(error).not.toBeInstanceOf(class extends StillcodecError {});
  expect(new Error('other')).not.toBeInstanceOf(StillcodecError);
  expectPicture(decodeSync(baseline));
});

test.each([1, 2, 30, 150])('a file cut at byte %i is truncated', async (length) => {
  const expected = { code: 'truncated', offset: expect.any(Number) };
  await expect(decode(baseline.subarray(0, length))).rejects.toMatchObject(expected);
  await expect(probe(baseline.subarray(0, length))).rejects.toMatchObject(expected);
});

test('a file cut inside its scan gives a warning, which strict throws', () => {
  const cut = baseline.subarray(0, baseline.length >> 1);
  const [warning] = decodeSync(cut).warnings;
  expect(warning.code).toBe('truncated');
  expect(thrownBy(() => decodeSync(cut, { strict: true }))).toMatchObject(warning);
});

test('a decoder repeats its error', async () => {
  const decoder = await createDecoder();
  const error = thrownBy(() => decoder.push(new Uint8Array(200).fill(65)));
  for (const call of [() => decoder.push(baseline), decoder.render, decoder.end]) {
    expect(thrownBy(call)).toBe(error);
  }
  decoder.close();
});

test.each([
  ['maxPixels', baseline, 203 * 117 - 1],
  ['maxMemory', progressive, 50_000],
  ['maxScans', progressive, 9],
  ['maxMetadata', withSegment(baseline, 0xfe, Buffer.alloc(5000, 65)), 4000],
  ['maxSamples', baseline, 1000],
])('limits.%s is enforced and named', (name, file, value) => {
  expect(thrownBy(() => decodeSync(file, { limits: { [name]: value } }))).toMatchObject({
    code: 'limit',
    offset: expect.any(Number),
    message: expect.stringContaining(`limits.${name}`),
  });
  expectPicture(decodeSync(file, { limits: { [name]: Infinity } }));
});

test('an output too large for JavaScript is a limit error', () => {
  const huge = Buffer.from(baseline);
  const size = huge.indexOf(latin1('\xff\xc0')) + 5;
  huge.fill(0xf0, size, size + 4);
  const limits = { maxPixels: Infinity, maxSamples: Infinity };
  const RealArray = globalThis.Uint8Array;
  globalThis.Uint8Array = new Proxy(RealArray, {
    construct(target, args) {
      if (args[0] > 2 ** 32) throw new RangeError('Array buffer allocation failed');
      return new target(...args);
    },
  });
  try {
    expect(thrownBy(() => decodeSync(huge, { limits })).message).toMatch(/no memory for an output/);
  } finally {
    globalThis.Uint8Array = RealArray;
  }
  expectPicture(decodeSync(baseline));
});

test.each([
  [{ ouput: 'rgba' }, 'unknown option ouput'],
  [{ output: 'rgb' }, 'output must be one of "rgba", "native", "planes", not "rgb"'],
  [{ scale: 0.3 }, 'scale must be'],
  [{ scale: 2 }, 'scale must be'],
  [{ orient: 1 }, 'orient must be true or false, not 1'],
  [{ limits: { pixels: 1 } }, 'unknown option limits.pixels'],
  [{ limits: { maxPixels: NaN } }, 'limits.maxPixels must be'],
  [{ region: { x: 0, y: 0, width: 8 } }, 'region.height is required'],
  [{ region: { x: 0.5, y: 0, width: 8, height: 8 } }, 'region.x must be an integer'],
  [{ region: { x: 203, y: 0, width: 8, height: 8 } }, 'region lies outside'],
  [{ signal: new AbortController() }, 'signal must be an AbortSignal'],
  [{ into: [] }, 'into must be'],
  [null, 'options must be an object'],
])('the options %j are refused', (options, words) => {
  expect(thrownBy(() => decodeSync(baseline, options))).toMatchObject({
    code: 'argument',
    message: expect.stringContaining(words),
  });
});
