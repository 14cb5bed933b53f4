// Whatever cannot be encoded is an `argument` error that names the cause.
import { decodeSync, encode, encodeSync } from 'stillcodec';
import { makePicture } from '../../support/pictures.js';

const picture = makePicture(40, 24);
const region = { x: 0, y: 0, width: 16, height: 16 };
const factors = (side) => ({ horizontal: side, vertical: side });
const dc = { components: [0, 1, 2], band: [0, 0] };

async function expectRefusal(image, options, words, code = 'argument') {
  await expect(encode(image, options)).rejects.toMatchObject({
    name: 'StillcodecError',
    code,
    message: expect.stringMatching(words),
  });
}

// This comes first, so that the first call has to wait for the module.
test('the pixels can be overwritten as soon as encode() returns', async () => {
  for (let call = 0; call < 2; call++) {
    const image = makePicture(40, 24);
    const pending = encode(image);
    image.data.fill(0);
    expect(await pending).toEqual(encodeSync(picture));
  }
});

test.each([{}, { lossless: true }, { container: 'none' }, { format: 'jbig' }])(
  'the resolution of a file that has none is taken with %j',
  (options) => {
    const { resolution } = decodeSync(encodeSync(picture)).info;
    expect(resolution).toEqual({ x: 1, y: 1, unit: 'aspect' });
    expect(encodeSync(picture, { ...options, resolution })).toEqual(encodeSync(picture, options));
  },
);

test('one fax object serves encoding and decoding', () => {
  const page = makePicture(40, 24, { bitDepth: 1 });
  const options = { format: 'fax', fax: { scheme: 'mr', width: 40, height: 24 } };
  const { data } = decodeSync(encodeSync(page, options), { ...options, output: 'native' });
  expect([...data]).toEqual([...page.data]);
});

test.each([
  [undefined, /image must be an object/],
  [new Uint8Array(4), /image must be an object/],
  [{ ...picture, width: 0 }, /width/],
  [{ ...picture, height: 2.5 }, /height/],
  [{ ...picture, channels: undefined }, /data has a length of 2880, but .* 4 channels need 3840/],
  [{ ...picture, height: 23 }, /data has a length of 2880/],
  [{ ...picture, data: [...picture.data] }, /data must be a Uint8Array/],
  [{ ...picture, data: new Uint16Array(2880) }, /data must be a Uint8Array for a bitDepth of 8/],
  [{ ...picture, bitDepth: 12 }, /data must be a Uint16Array/],
  [makePicture(8, 8, { bitDepth: 10 }), /bitDepth is 10.*lossless/],
  [{ width: 65536, height: 1, channels: 1, data: new Uint8Array(65536) }, /65535 without tiling/],
  [
    { width: 9, height: 1, planes: [{ width: 2, height: 1, data: new Uint8Array(2) }] },
    /planes\[0\] must be 9 x 1/,
  ],
])('the image of case %# is refused', (image, words) => expectRefusal(image, {}, words));

test.each([
  [12, 0],
  [12, 70001],
  [12, 89999],
  [5, 3],
  [5, 89998],
])('a sample beyond %i bits is found at %i', async (bitDepth, index) => {
  const image = makePicture(300, 100, { bitDepth });
  image.data[index] = 2 ** bitDepth;
  await expectRefusal(
    image,
    { lossless: true },
    `sample ${index} of data is ${2 ** bitDepth}.*bitDepth`,
  );
});

test.each([
  [{ qualty: 80 }, /unknown option qualty/],
  [{ quality: 0.8 }, /quality must be an integer from 1 to 100/],
  [{ process: 30 }, /process/],
  [{ process: 4 }, /process 4 codes 12 bits, but bitDepth is 8/],
  [{ process: 1, progressive: true }, /progressive contradicts process 1/],
  [{ process: 10, progressive: 'spectral' }, /progressive contradicts/],
  [{ process: 3, arithmetic: false }, /arithmetic contradicts/],
  [{ process: 2, hierarchical: 2 }, /hierarchical contradicts/],
  [{ process: 14, quality: 90 }, /quality cannot be used with process 14/],
  [{ process: 1, regions: [{ ...region, quality: 90 }] }, /regions cannot be used with process 1/],
  [{ process: 6, scans: [{ ...dc, lowBit: 1 }] }, /lowBit cannot be used with spectral/],
  [{ lossless: true, progressive: true }, /progressive cannot be used with lossless/],
  [{ lossless: true, subsampling: '4:2:0' }, /subsampling cannot be used with lossless/],
  [{ lossless: true, maxBytes: 900 }, /maxBytes/],
  [{ lossless: true, pointTransform: 8 }, /pointTransform is 8/],
  [{ lossless: true, restartInterval: 41 }, /restartInterval is 41.*multiple of the 40/],
  [{ lossless: true, container: 'jfif' }, /container 'jfif'/],
  [{ lossless: true, resolution: { x: 1, y: 1 } }, /resolution/],
  [{ predictor: 4 }, /predictor cannot be used with a DCT process/],
  [{ arithmetic: true, optimize: true }, /optimize/],
  [{ conditioning: {} }, /conditioning/],
  [{ arithmetic: true, conditioning: { lower: 2 } }, /conditioning.lower/],
  [{ restartInterval: 1, restartRows: 1 }, /restartInterval cannot be used with restartRows/],
  [{ subsampling: '4:2:0', colorSpace: 'rgb' }, /subsampling/],
  [{ subsampling: '4:2:0', sampling: [factors(1)] }, /subsampling cannot be used with sampling/],
  [{ sampling: [factors(1)] }, /sampling has 1 items, but there are 3/],
  [{ componentIds: [1, 2, 1] }, /componentIds has 1 twice/],
  [{ colorSpace: 'cmyk' }, /colorSpace has 4 components/],
  [{ quantizationTables: [new Array(64).fill(256)] }, /quantizationTables .* 1 to 255/],
  [{ quantizationTables: [[1, 2]] }, /quantizationTables\[0\] must have 64/],
  [{ resolution: { x: 72.5, y: 72 } }, /resolution/],
  [{ exif: new Uint8Array(65528) }, /exif has 65528 bytes/],
  [{ comments: ['x'.repeat(65534)] }, /comments/],
  [{ maxBytes: 100 }, /maxBytes is 100.*at least \d+/],
  [{ abbreviated: true, hierarchical: true }, /abbreviated/],
  [{ scans: [{ components: [0, 1] }] }, /scans leaves out component 2/],
  [{ scans: [{ components: [1, 0, 2] }] }, /scans\[0\] .* rising order/],
  [{ scans: [{ components: [3] }] }, /scans\[0\] names a component/],
  [{ scans: [{ components: [0, 1, 2] }, { components: [1] }] }, /scans\[1\] repeats/],
  [{ progressive: false, scans: [dc] }, /scans\[0\] is sequential/],
  [{ scans: [{ components: [0], band: [0, 5] }] }, /cannot mix DC and AC/],
  [{ scans: [{ components: [0], band: [1, 5] }, dc] }, /scans\[0\] comes before the DC/],
  [{ scans: [dc, { components: [0, 1], band: [1, 5] }] }, /takes one component/],
  [{ scans: [dc, { ...dc, highBit: 1 }] }, /scans\[1\] must have the last lowBit/],
  [
    {
      scans: [
        { ...dc, lowBit: 2 },
        { ...dc, highBit: 2 },
      ],
    },
    /refine by one bit/,
  ],
  [{ scans: [dc, { components: [0], band: [1, 5], highBit: 1 }] }, /no scan has sent/],
  [{ scans: [dc], hierarchical: true }, /scans must send every bit/],
  [
    { scans: [{ components: [0, 1, 2] }], sampling: [2, 2, 2].map(factors) },
    /12 blocks.*maxBlocksPerMcu/,
  ],
  [
    {
      scans: [
        dc,
        ...[0, 16].map((x) => ({
          components: [0],
          band: [1 + x, 1 + x],
          region: { ...region, x, width: 32 },
        })),
      ],
    },
    /scans\[2\] partly overlaps/,
  ],
  [
    { hierarchical: [{ reduction: 4 }, {}] },
    /hierarchical\[0\] must have the reduction of the next/,
  ],
  [{ hierarchical: [{ reduction: 2 }] }, /hierarchical\[0\] is the last/],
  [{ hierarchical: [{ reduction: 2, regions: [region] }, {}] }, /hierarchical\[0\] is the first/],
  [{ hierarchical: [{}, { lossless: true }, {}] }, /hierarchical\[1\] is lossless/],
  [{ refine: { type: 'progressive', regions: [region] }, lossless: true }, /progressive/],
  [{ refine: { type: 'hierarchical', regions: [region] }, process: 2 }, /refine.type/],
  [
    { refine: { type: 'component', regions: [{ ...region, x: 40 }] } },
    /refine has a region at \(40, 0\)/,
  ],
  [
    { scans: [{ components: [0] }, { components: [1, 2], region }], tiling: { type: 'simple' } },
    /scans in regions cannot/,
  ],
  [{ regions: [{ ...region, y: 24, quality: 5 }] }, /regions has a region at/],
  [{ qualityMap: { width: 2, height: 2, data: [1, 2, 3] } }, /qualityMap.data must hold 4/],
  [{ format: 'fax', fax: { width: 41 } }, /fax.width is 41.* 40/],
  [{ format: 'fax', fax: { height: 23 } }, /fax.height is 23.* 24/],
  [{ scaleTable: 'linear' }, /scaleTable/],
  [{ tiling: { type: 'simple', tileSize: 24 } }, /tileSize is 24 x 24.*16 x 16/],
  [{ tiling: { type: 'simple', levels: 2 } }, /levels/],
  [{ tiling: { type: 'pyramidal', levels: 8 } }, /levels is 8.*after 7/],
])('the options of case %# are refused', (options, words) =>
  expectRefusal(picture, options, words),
);

test('limits are named, and the module works afterwards', async () => {
  await expectRefusal(picture, { progressive: true, limits: { maxScans: 9 } }, /maxScans/, 'limit');
  const large = makePicture(600, 600);
  await expectRefusal(
    large,
    { progressive: true, limits: { maxMemory: 500_000 } },
    /maxMemory/,
    'limit',
  );
  expect(encodeSync(large, { limits: { maxMemory: 500_000 } })).toEqual(encodeSync(large));
});
