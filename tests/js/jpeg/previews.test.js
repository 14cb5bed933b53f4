// What shows before the file is complete.
import { createDecoder, decodeProgressive, decodeSync } from 'stillcodec';
import { chunksOf, streamOf } from '../../support/bytes.js';
import { cjpeg, djpeg, referenceJpeg } from '../../support/libjpeg.js';
import { crop, drawPicture, makePicture } from '../../support/pictures.js';
import { expectSame, flat, meanError, paste } from './checks.js';
import { split } from '../../support/segments.js';
import { SOS } from './streams.js';

const picture = makePicture(200, 160);

test('a progressive file gives a whole picture from its first scan, and each scan improves it', async () => {
  const file = cjpeg(picture, '-progressive', '-grayscale');
  const errors = [];
  for await (const { image, stage, dirty } of decodeProgressive(file, { output: 'native' })) {
    expect(stage.kind).toBe('scan');
    if (stage.index === 0) expect(dirty).toEqual({ x: 0, y: 0, width: 200, height: 160 });
    errors[stage.index] = meanError(image.data, djpeg(file).data);
  }
  expect(errors).toHaveLength(6);
  expect(errors).toEqual(errors.toSorted((a, b) => b - a));
  expect(errors[0]).toBeLessThan(15);
  expect(errors[5]).toBe(0);
});

// Between scans the decoder keeps the samples of the components that a scan leaves alone.
test.each([
  {},
  { output: 'planes' },
  { scale: 1 / 2 },
  { region: { x: 31, y: 40, width: 90, height: 50 } },
  { limits: { maxMemory: 300_000 } },
])('the picture after a scan is the same whether or not others were drawn: %j', async (options) => {
  const file = cjpeg(picture, '-progressive');
  const ends = split(file).flatMap(({ marker, offset, bytes }) =>
    marker === SOS ? offset + bytes.length + 2 : [],
  );
  expect(ends).toHaveLength(10);
  const often = await createDecoder(options);
  for (const [scan, end] of ends.entries()) {
    often.push(file.subarray(ends[scan - 1], end));
    const once = await createDecoder(options);
    once.push(file.subarray(0, end));
    expectSame(often.render().image.data, once.render().image.data);
    once.close();
  }
  often.close();
});

test('the first scan of a slope has no steps between its blocks', async () => {
  const slope = drawPicture(64, 64, { channels: 1 }, (x, y) => (2 * x + 2 * y) / 255);
  const { value } = await decodeProgressive(cjpeg(slope, '-progressive', '-quality', 95), {
    output: 'native',
  }).next();
  const inside = { x: 8, y: 8, width: 48, height: 48 };
  // Flat blocks would be 14 off at their corners.
  expectSame(crop(value.image, inside).data, crop(slope, inside).data, 3);
});

test.each([
  ['Huffman', () => cjpeg(picture)],
  ['arithmetic', () => cjpeg(picture, '-arithmetic')],
  ['lossless', () => referenceJpeg(picture, '-p', '-c')],
])('a sequential %s file gives its final rows as their bytes come', async (_, make) => {
  const file = make();
  const final = decodeSync(file);
  const decoder = await createDecoder();
  let bottom = 0;
  for (const chunk of chunksOf(file.subarray(0, file.length * 0.6), 100)) {
    decoder.push(chunk);
    const update = decoder.render();
    if (!update) continue;
    expect([update.stage.kind, update.dirty.y]).toEqual(['rows', bottom]);
    expectSame(crop(update.image, update.dirty).data, crop(final, update.dirty).data);
    bottom += update.dirty.height;
  }
  decoder.close();
  expect(bottom).toBeGreaterThanOrEqual(70);
});

test.each([
  ['progressive', () => cjpeg(picture, '-progressive')],
  ['hierarchical', () => referenceJpeg(picture, '-q', 80, '-h', '-y', 3)],
])('the dirty rectangles of a %s file add up to its picture', async (_, make) => {
  const file = make();
  const canvas = flat(200, 160, 4, 0);
  for await (const { image, dirty } of decodeProgressive(streamOf(file, 200))) {
    paste(canvas, crop(image, dirty), dirty.x, dirty.y);
  }
  expectSame(canvas.data, decodeSync(file).data);
});
