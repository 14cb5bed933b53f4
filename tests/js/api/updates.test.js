import { createDecoder, decodeProgressive } from 'stillcodec';
import { chunksOf, firstDifference, streamOf } from '../../support/bytes.js';
import { baseline, expectPicture, HEIGHT, progressive, rgba, WIDTH } from './samples.js';

async function collect(source) {
  const updates = [];
  for await (const update of decodeProgressive(source)) updates.push(update);
  return updates;
}

test('bytes that are all there still give an update for each scan', async () => {
  const updates = await collect(progressive);
  const scans = updates.filter(({ dirty }) => dirty.width > 0);
  expect(scans.map(({ stage }) => stage)).toEqual(
    Array.from({ length: 10 }, (_, index) => ({ kind: 'scan', index })),
  );
  expect(scans[0].dirty).toEqual({ x: 0, y: 0, width: WIDTH, height: HEIGHT });
  expect(scans[0].bytesRead).toBeLessThan(progressive.length / 3);
  expect(updates.at(-1)).toMatchObject({ done: true, bytesRead: progressive.length });
});

test.each([
  ['baseline', baseline],
  ['progressive', progressive],
])('painting only the dirty parts of a %s file keeps a canvas true', async (_, file) => {
  const canvas = new Uint8Array(rgba.length);
  const positions = [];
  for await (const { image, dirty, bytesRead } of decodeProgressive(streamOf(file, 250))) {
    for (let y = dirty.y; y < dirty.y + dirty.height; y++) {
      const start = (y * WIDTH + dirty.x) * 4;
      canvas.set(image.data.subarray(start, start + dirty.width * 4), start);
    }
    expect(firstDifference(canvas, image.data)).toBeUndefined();
    positions.push(bytesRead);
  }
  expect(positions.length).toBeGreaterThan(5);
  expect(positions).toEqual(positions.toSorted((a, b) => a - b));
  expect(firstDifference(canvas, rgba)).toBeUndefined();
});

test('a decoder renders only what has changed', async () => {
  const decoder = await createDecoder();
  expect(decoder.render()).toBeUndefined();
  decoder.push(baseline.subarray(0, 2500));
  const first = decoder.render();
  expect(first).toMatchObject({ dirty: { y: 0, width: WIDTH }, bytesRead: 2500, done: false });
  expect(first.dirty.height).toBeLessThan(HEIGHT);
  expect(decoder.render()).toBeUndefined();

  decoder.push(baseline.subarray(2500));
  expect(decoder.done).toBe(true);
  expect(decoder.render().dirty.y).toBe(first.dirty.height);
  decoder.push(Buffer.from('ignored'));
  expectPicture(decoder.end());
  expect(decoder.end()).toBe(decoder.end());
  expect(() => decoder.push(baseline)).toThrow(/closed/);
});

test('decoders that take turns, from one reused buffer, do not disturb each other', async () => {
  const files = [baseline, progressive, baseline].map((file) => chunksOf(file, 97));
  const decoders = await Promise.all(files.map(() => createDecoder()));
  const buffer = new Uint8Array(97);
  for (let turn = 0; files.some((chunks) => turn < chunks.length); turn++) {
    files.forEach((chunks, index) => {
      buffer.set(chunks[turn] ?? []);
      decoders[index].push(buffer.subarray(0, chunks[turn]?.length ?? 0));
    });
  }
  for (const decoder of decoders) expectPicture(decoder.end());
});

test.each([7, 1000, 1e6])(
  'the last update says where the image ends, in chunks of %i',
  async (size) => {
    for (const file of [baseline, progressive]) {
      const updates = await collect(streamOf(Buffer.concat([file, baseline]), size));
      expect(updates.at(-1).bytesRead).toBe(file.length);
    }
  },
);
