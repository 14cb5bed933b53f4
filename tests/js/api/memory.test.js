import { encodeSync } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { internal, INTERNAL_PATH } from '../../support/internal.js';
import { cjpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { run } from '../../support/programs.js';
import { baseline, expectPicture, progressive, stallingStream, thrownBy } from './samples.js';

const { createDecoder, decodeProgressive, decoderGauges, decodeSync } = internal;
const MIB = 2 ** 20;

/** A progressive file whose frame claims to be square, with this side. */
function claiming(side) {
  const file = Buffer.from(progressive);
  const size = file.indexOf(Buffer.from([0xff, 0xc2])) + 5;
  file.writeUInt16BE(side, size);
  file.writeUInt16BE(side, size + 2);
  return file;
}

test('24 megapixels in one scan need under 4 MiB beside the output', () => {
  const strip = makePicture(6000, 40);
  const data = Buffer.concat(Array(100).fill(strip.data));
  const file = cjpeg({ ...strip, height: 4000, data }, '-quality', 95);
  expect(file.length).toBeGreaterThan(4 * MIB);
  expect(decodeSync(file).height).toBe(4000);
  expect(decoderGauges().peakBytes).toBeGreaterThan(0);
  expect(decoderGauges().heapBytes).toBeLessThan(4 * MIB);
});

test('10000 decodes, good and bad, do not grow the heap', () => {
  const small = makePicture(24, 24);
  const files = [cjpeg(small), cjpeg(small, '-progressive')];
  const round = () => {
    for (const file of files) {
      decodeSync(file);
      thrownBy(() => decodeSync(file.subarray(0, 100)));
      thrownBy(() => decodeSync(file, { into: new Uint8Array(1) }));
      expect(decodeSync(file.subarray(0, -20)).warnings).not.toHaveLength(0);
    }
  };
  round();
  const { heapBytes } = decoderGauges();
  for (let count = 0; count < 10_000; count += 8) round();
  expect(decoderGauges()).toMatchObject({ heapBytes, openDecoders: 0 });
});

test('close, abort and break each free the decoder', async () => {
  const controller = new AbortController();
  const closed = await createDecoder();
  await createDecoder({ signal: controller.signal });
  const updates = decodeProgressive(stallingStream(progressive).stream);
  await updates.next();
  expect(decoderGauges().openDecoders).toBe(3);
  closed.close();
  controller.abort();
  await updates.return();
  expect(decoderGauges().openDecoders).toBe(0);
});

test('garbage collection frees abandoned decoders and cancels their sources', () => {
  const script = `
    const { createDecoder, decodeProgressive, decoderGauges } = require(process.argv[1]);
    const file = require('node:fs').readFileSync(0);
    let cancelled = false;
    const stream = new ReadableStream({ start: (c) => c.enqueue(file), cancel() { cancelled = true; } });
    const { signal } = new AbortController();
    async function abandon() {
      (await createDecoder({ signal })).push(file);
      await decodeProgressive(stream, { signal }).next();
    }
    abandon().then(async () => {
      const before = decoderGauges().openDecoders;
      for (let turn = 0; turn < 50 && decoderGauges().openDecoders > 0; turn++) {
        await new Promise((resolve) => setTimeout(resolve, 10));
        gc();
      }
      console.log(before, decoderGauges().openDecoders, cancelled, signal.aborted);
    });`;
  const args = ['--expose-gc', '-e', script, INTERNAL_PATH];
  expect(run(process.execPath, args, progressive.subarray(0, 3000)).toString()).toBe(
    '2 0 true false\n',
  );
});

test('memory taken for a huge image is given back, while other decoders go on', async () => {
  const other = await createDecoder();
  other.push(baseline.subarray(0, 2000));
  decodeSync(claiming(11_000), { output: 'planes' });
  expect(decoderGauges().peakBytes).toBeGreaterThan(256 * MIB);
  expect(decoderGauges().heapBytes).toBeLessThan(4 * MIB);
  other.push(baseline.subarray(2000));
  expectPicture(other.end());
});

test('running out of WebAssembly memory is an error, after which the module works', () => {
  const script = `
    const { decodeSync } = require(process.argv[1]);
    const [huge, small] = JSON.parse(require('node:fs').readFileSync(0)).map((file) => Buffer.from(file));
    try { decodeSync(huge); } catch (error) { console.log(error.code, error.message); }
    console.log(decodeSync(small).width);`;
  const args = ['--wasm-max-mem-pages=256', '-e', script, INTERNAL_PATH];
  const output = run(process.execPath, args, JSON.stringify([claiming(5000), baseline]));
  expect(output.toString()).toBe('limit the system is out of memory\n203\n');
});

describe('an output never shows what its memory held', () => {
  const picture = makePicture(300, 200);
  const allocate = Buffer.allocUnsafeSlow;
  let dirtied;
  beforeEach(() => {
    dirtied = 0;
    Buffer.allocUnsafeSlow = (length) => (dirtied++, allocate(length).fill(0xa5));
  });
  afterEach(() => (Buffer.allocUnsafeSlow = allocate));

  test.each([
    ['rows', {}, 'rgba'],
    ['planes', {}, 'planes'],
    ['tiles', { tiling: { type: 'simple', tileSize: 64 } }, 'rgba'],
    ['layers', { format: 'jbig', jbig: { announcedHeight: 999, stripeHeight: 8 } }, 'rgba'],
  ])('in a preview of %s, or at the end', async (_, coding, output) => {
    const file = encodeSync(picture, coding);
    const results = [];
    for (const into of [new Uint8Array(2 ** 18), undefined]) {
      const decoder = await createDecoder({ output, into });
      decoder.push(file.subarray(0, file.length >> 1));
      const preview = decoder.render().image.data.slice();
      decoder.push(file.subarray(file.length >> 1));
      results.push([preview, decoder.end().data]);
    }
    expect(dirtied).toBeGreaterThan(0);
    expect(results[0].map((clean, at) => firstDifference(results[1][at], clean))).toEqual([
      undefined,
      undefined,
    ]);
  });
});
