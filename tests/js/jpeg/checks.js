import { createDecoder, decodeSync } from 'stillcodec';
import { chunksOf, firstDifference } from '../../support/bytes.js';

export const samplesOf = (image) =>
  image.data?.length ? image.data : image.planes.flatMap(({ data }) => [...data]);

export function expectSame(actual, expected, tolerance = 0) {
  expect(firstDifference(actual, expected, tolerance)).toBeUndefined();
}

/** Decodes whole, and checks that chunks with previews between them give the same. */
export async function decodeBothWays(
  file,
  options = {},
  sizes = file.length < 4000 ? 1 : [1, 61, 7, 1400],
) {
  const settings = { output: 'native', ...options };
  const whole = decodeSync(file, settings);
  const decoder = await createDecoder(settings);
  chunksOf(file, sizes).forEach((chunk, index) => {
    decoder.push(chunk);
    if (index % 5 === 0) decoder.render();
  });
  const chunked = decoder.end();
  expectSame(samplesOf(chunked), samplesOf(whole));
  expect([chunked.width, chunked.height, chunked.warnings]).toEqual([
    whole.width,
    whole.height,
    whole.warnings,
  ]);
  return whole;
}

/** Expects these samples, and a first warning that matches, which `strict` makes an error, or none. */
export async function expectDecoded(file, samples, { warning, tolerance, ...options } = {}) {
  const image = await decodeBothWays(file, options);
  if (warning) {
    const [first] = image.warnings;
    expect(first?.message).toMatch(warning);
    expect(failureOf(file, { ...options, strict: true })).toMatchObject({
      code: first.code,
      offset: first.offset,
    });
  } else {
    expect(image.warnings).toEqual([]);
  }
  expectSame(samplesOf(image), samples, tolerance);
  return image;
}

export function failureOf(file, options) {
  try {
    decodeSync(file, options);
  } catch ({ code, offset, message }) {
    return { code, offset, message };
  }
  throw new Error('the file was decoded');
}

/** Draws `part` on `picture`, each pixel repeated `scale` times each way. */
export function paste(picture, part, left, top, scale = 1) {
  const { channels } = picture;
  for (let y = 0; y < part.height * scale && top + y < picture.height; y++) {
    for (let x = 0; x < part.width * scale && left + x < picture.width; x++) {
      const from = (Math.floor(y / scale) * part.width + Math.floor(x / scale)) * channels;
      picture.data.set(
        part.data.subarray(from, from + channels),
        ((top + y) * picture.width + left + x) * channels,
      );
    }
  }
  return picture;
}

export const flat = (width, height, channels, value) => ({
  width,
  height,
  channels,
  bitDepth: 8,
  data: new Uint8Array(width * height * channels).fill(value),
});

export function meanError(actual, expected) {
  return (
    actual.reduce((sum, sample, index) => sum + Math.abs(sample - expected[index]), 0) /
    expected.length
  );
}
