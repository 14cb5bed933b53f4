// With a signal, decode() and encode() let the event loop run. Turns are counted, not timed.
import { decode, decodeSync, encode, encodeSync } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';

const picture = makePicture(1600, 1400);
const { signal } = new AbortController();

// This clock makes every step seem long, so that the work pauses wherever it can.
beforeEach(() => {
  let now = 0;
  jest.spyOn(performance, 'now').mockImplementation(() => (now += 11));
});
afterEach(() => jest.restoreAllMocks());

async function countingTurns(work, onTurn = () => {}) {
  let [turns, isDone] = [0, false];
  const tick = () => {
    if (isDone) return;
    onTurn(turns++);
    setImmediate(tick);
  };
  setImmediate(tick);
  const result = await work().finally(() => (isDone = true));
  return { result, turns };
}

beforeAll(async () => decode(await encode(makePicture(8, 8))));

describe.each([[[]], [['-progressive']], [['-progressive', '-arithmetic']]])(
  'decode %j',
  (flags) => {
    const file = cjpeg(picture, ...flags);

    test('gives the pixels of libjpeg, though its input is overwritten at once', async () => {
      const bytes = Buffer.from(file);
      const { result, turns } = await countingTurns(() => {
        const promise = decode(bytes, { output: 'native', signal });
        bytes.fill(0);
        return promise;
      });
      expect(firstDifference(result.data, djpeg(file).data)).toBeUndefined();
      expect(turns).toBeGreaterThan(10);
    });

    test.each([
      { scale: 1 / 2 },
      { fit: { width: 333 } },
      { output: 'planes' },
      { region: { x: 70, y: 99, width: 1500, height: 1200 } },
    ])('of a cut Blob with %j gives what one call gives', async (options) => {
      const cut = file.subarray(0, file.length >> 1);
      const image = await decode(new Blob([cut]), { ...options, signal });
      expect(firstDifference(image.data, decodeSync(cut, options).data)).toBeUndefined();
    });

    test('hears an abort from the event loop', async () => {
      const controller = new AbortController();
      const work = () => decode(file, { signal: controller.signal });
      await expect(countingTurns(work, () => controller.abort('enough'))).rejects.toBe('enough');
    });
  },
);

test('a progressive picture is drawn over several turns', async () => {
  const into = new Uint8Array(1600 * 1400 * 4);
  const file = cjpeg(picture, '-progressive');
  const states = new Set();
  await countingTurns(
    () => decode(file, { into, signal }),
    () => states.add(`${into[3]} ${into.at(-1)}`),
  );
  expect([...states]).toContain('255 0');
});

test.each([
  [{}, 20],
  [{ progressive: true }, 200],
  [{ progressive: true, container: 'spiff' }, 200],
  [{ tune: 'perceptual', progressive: true }, 200],
  [{ maxBytes: 60_000 }, 100],
])('encode with %j pauses throughout, and writes the same file', async (options, least) => {
  const data = picture.data.slice();
  const { result, turns } = await countingTurns(() => {
    const promise = encode({ ...picture, data }, { ...options, signal });
    data.fill(0);
    return promise;
  });
  expect(firstDifference(result, encodeSync(picture, options))).toBeUndefined();
  expect(turns).toBeGreaterThan(least);
});

test('encode hears an abort that comes after the last row', async () => {
  const controller = new AbortController();
  const work = () => encode(picture, { progressive: true, signal: controller.signal });
  const abortLate = (turn) => turn === 150 && controller.abort('enough');
  await expect(countingTurns(work, abortLate)).rejects.toBe('enough');
});

test('without a signal, neither pauses', async () => {
  const { turns } = await countingTurns(async () => decode(await encode(picture)));
  expect(turns).toBe(0);
});
