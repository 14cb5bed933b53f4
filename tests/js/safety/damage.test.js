// The validator reads coded data with a decoder of its own. Whatever it finds missing or wrongly
// coded, decode must report as lost, and transcode must refuse.
import fc from 'fast-check';
import { decodeSync, transcode, validate } from 'stillcodec';
import { cjpeg, referenceJpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { segmentsOf } from '../../support/segments.js';

const MISSING_OR_BAD =
  /ends before its last MCU|ends after \d+ of|without a scan|not in its table|goes past the last|magnitude|run of empty bands/;

const picture = makePicture(56, 48);
const FILES = {
  baseline: cjpeg(picture),
  restarts: cjpeg(picture, '-restart', '2B', '-optimize'),
  progressive: cjpeg(picture, '-progressive'),
  'progressive with restarts': cjpeg(picture, '-progressive', '-restart', 1),
  'arithmetic with restarts': cjpeg(picture, '-arithmetic', '-restart', 1),
  lossless: referenceJpeg(makePicture(24, 16), '-p', '-c', '-z', 48),
};

const DAMAGE = {
  flip: (before, rest, amount) => [
    before,
    Buffer.of(rest[0] ^ (1 << (amount % 8))),
    rest.subarray(1),
  ],
  drop: (before, rest, amount) => [before, rest.subarray(amount)],
  repeat: (before, rest, amount) => [before, rest.subarray(0, amount), rest],
  wipe: (before, rest, amount) => [before, Buffer.alloc(amount), rest.subarray(amount)],
  'wipe the rest': (before, rest) => [before, Buffer.alloc(rest.length)],
  cut: (before) => [before],
  'drop a marker': (before, rest) => {
    const at = rest.findIndex((byte, index) => byte === 0xff && rest[index + 1] !== 0);
    return at < 0 ? [before] : [before, rest.subarray(0, at), rest.subarray(at + 2)];
  },
};

function damaged(file) {
  const scan = segmentsOf(file).find(({ name }) => name === 'SOS');
  const place = fc.integer({ min: scan.offset + 4 + scan.data.length, max: file.length - 3 });
  const kind = fc.constantFrom(...Object.keys(DAMAGE));
  return fc
    .tuple(kind, fc.noBias(place), fc.integer({ min: 1, max: 200 }))
    .map(([name, at, amount]) =>
      Buffer.concat([
        ...DAMAGE[name](file.subarray(0, at), file.subarray(at, -2), amount),
        file.subarray(-2),
      ]),
    );
}

test.each(Object.keys(FILES))('damage to a %s file is never lost in silence', async (name) => {
  let found = 0;
  const property = fc.asyncProperty(damaged(FILES[name]), async (file) => {
    const { warnings } = decodeSync(file);
    const lost = warnings.some(({ pixelsLost }) => pixelsLost);
    const finding = (await validate(file)).findings.find(({ message }) =>
      MISSING_OR_BAD.test(message),
    );
    if (finding) {
      found++;
      expect({ finding, warnings, lost }).toEqual({
        finding,
        warnings: expect.any(Array),
        lost: true,
      });
    }
    const refused = await transcode(file).then(
      () => false,
      () => true,
    );
    expect(refused).toBe(lost);
    expect(decodeSync(await transcode(file, { strict: false })).warnings).toEqual([]);
  });
  await fc.assert(property, {
    seed: 81,
    numRuns: 1000,
    endOnFailure: true,
  });
  expect(found).toBeGreaterThan(100);
});
