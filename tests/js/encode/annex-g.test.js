// The 19 stream structures of T.84 G.3.4. The segments come in the order that Annex B prescribes,
// where the figures differ from it, and each AC scan has one component.
import { decodeSync, encodeComposite, encodeSync, transcode, validate } from 'stillcodec';
import { firstDifference } from '../../support/bytes.js';
import { crop, outlineOf, parametersOf, psnr } from '../../support/encoding.js';
import { makePicture } from '../../support/pictures.js';

const source = makePicture(255, 257, { channels: 4 });
const whole = { x: 0, y: 0, width: 255, height: 257 };
const region = { x: 64, y: 96, width: 128, height: 64 };
const shared = { colorSpace: 'unknown', container: 'none', comments: ['T.84 G.3.4'] };

const write = (options, picture = source) => encodeSync(picture, { ...shared, ...options });
const square = crop(source, { ...whole, height: 255 });
const tiled = (type) => (coding) => write({ ...coding, tiling: { type, tileSize: 64 } }, square);

const hierarchical = (coding) =>
  write({ ...coding, hierarchical: 5, refine: { type: 'hierarchical', regions: [region] } });
const component = (coding) =>
  write({ ...coding, refine: { type: 'component', regions: [region] } });

function variable(coding) {
  const scans = [{ components: [0, 1] }, { components: [2, 3] }];
  return write({ ...coding, scans, regions: [{ ...region, quality: 98 }] });
}

function progressive(coding) {
  const bands = [
    [1, 1],
    [2, 9],
    [10, 63],
  ].flatMap((band) => [0, 1, 2].map((c) => ({ components: [c], band, region })));
  return write(
    { ...coding, restartInterval: 10, scans: [{ components: [0, 1, 2] }, ...bands] },
    withChannels(3),
  );
}

// One tile at the grid's resolution, below 16 at half of it.
function composite(coding) {
  const coarse = Array.from({ length: 16 }, (_, index) => {
    const [x, y] = [64 * (index % 4), 64 * (index >> 2)];
    return { image: crop(source, { x: x / 2, y: y / 2, width: 32, height: 32 }), x, y, scale: 2 };
  });
  const tiles = [{ image: crop(source, region), x: region.x, y: 256 }, ...coarse];
  return encodeComposite({ width: 256, height: 320, tiles }, { ...shared, ...coding });
}

const huffman = { process: 2, quality: 90 };
const lossless = { lossless: true };
const losslessQm = { lossless: true, arithmetic: true };
const tile = (sof, tables) => `DTT SOF${sof} ${tables}SOS`;

// The number, its maker and coding, CAP0 and CAP1, the segments after COM, and the part that is
// at full quality, in the source and in the result.
const STREAMS = [
  [1, variable, huffman, '0102', 'DQT DQS SOF1 DHT SOS DHT SOS', whole],
  [
    2,
    hierarchical,
    { quality: 90 },
    '4104',
    'DHP DQT SOF1 DHT SOS( EXP SRF SOF5 DHT SOS){4}',
    region,
  ],
  [
    3,
    hierarchical,
    { quality: 90, arithmetic: true },
    '4304',
    'DHP DQT SOF9 DAC SOS( EXP SRF SOF13 DAC SOS){4}',
    region,
  ],
  [
    4,
    progressive,
    { process: 6, quality: 90 },
    '1108',
    'DQT SOF2 DRI DHT SOS RST( (DHT )?SRS SOS RST){9}',
    region,
  ],
  [
    5,
    progressive,
    { process: 7, quality: 90 },
    '1308',
    'DQT SOF10 DRI DAC SOS RST( DAC SRS SOS RST){9}',
    region,
  ],
  [6, component, huffman, '0110', 'DQT SOF1 DHT SOS SRS SOS', region],
  [7, tiled('simple'), huffman, '0120', `DQT DHT DTI( ${tile(1, '')}){16}`, region],
  [8, tiled('pyramidal'), { quality: 90 }, '0040', `DQT DHT DTI( ${tile(0, '')}){21}`, region],
  [9, composite, huffman, '0160', 'DTI( DTT (VER )?DCR DQT SOF1 DHT SOS){17}', region],
  [10, hierarchical, lossless, '6104', 'DHP SOF3 DHT SOS( EXP SRF SOF7 DHT SOS){4}', region],
  [11, hierarchical, losslessQm, '6304', 'DHP SOF11 DAC SOS( EXP SRF SOF15 DAC SOS){4}', region],
  [12, component, lossless, '2110', 'SOF3 DHT SOS DHT SRS SOS', region],
  [13, component, losslessQm, '2310', 'SOF11 DAC SOS DAC SRS SOS', region],
  [
    14,
    tiled('simple'),
    lossless,
    '2120',
    `DTI( ${tile(3, 'DHT ')}){16}`,
    { ...whole, height: 255 },
  ],
  [
    15,
    tiled('simple'),
    losslessQm,
    '2320',
    `DTI( ${tile(11, 'DAC ')}){16}`,
    { ...whole, height: 255 },
  ],
  [
    16,
    tiled('pyramidal'),
    lossless,
    '2140',
    `DTI( ${tile(3, 'DHT ')}){21}`,
    { ...whole, height: 255 },
  ],
  [
    17,
    tiled('pyramidal'),
    losslessQm,
    '2340',
    `DTI( ${tile(11, 'DAC ')}){21}`,
    { ...whole, height: 255 },
  ],
  [18, composite, lossless, '2160', 'DTI( DTT (VER )?DCR SOF3 DHT SOS){17}', region],
  [19, composite, losslessQm, '2360', 'DTI( DTT (VER )?DCR SOF11 DAC SOS){17}', region],
];

const withChannels = (channels) => ({
  ...source,
  channels,
  data: source.data.filter((_, at) => at % 4 < channels),
});

// The components stand for no colours, so none must be converted.
function samplesOf(file) {
  const colorSpace = decodeSync(file).info.channels === 3 ? 'rgb' : 'cmyk';
  return decodeSync(file, { output: 'native', colorSpace, strict: true });
}

describe.each(STREAMS)('stream %i', (_, make, coding, capabilities, outline, sharp) => {
  let file;
  beforeAll(async () => (file = await make(coding)));

  test('has its structure, and is valid', async () => {
    expect(outlineOf(file)).toMatch(new RegExp(`^SOI VER COM ${outline} EOI$`));
    expect(parametersOf(file, 'VER')[0].toString('hex')).toBe(`0100${capabilities}`);
    expect((await validate(file)).findings).toEqual([]);
  });

  test(coding.lossless ? 'decodes exactly' : 'decodes closely', () => {
    const image = samplesOf(file);
    const actual = crop(image, make === composite ? { ...sharp, y: 256 } : sharp);
    const quality = psnr(actual, crop(withChannels(image.channels), sharp));
    expect(quality).toBeGreaterThanOrEqual(coding.lossless ? Infinity : 34);
  });

  test('is transcoded to the other entropy coder with the same samples', async () => {
    const isArithmetic = decodeSync(file).info.arithmetic;
    const other = await transcode(file, {
      arithmetic: !isArithmetic,
      progressive: !coding.lossless,
    });
    expect((await validate(other)).findings).toEqual([]);
    expect(decodeSync(other).info.arithmetic).toBe(!isArithmetic);
    expect(firstDifference(samplesOf(other).data, samplesOf(file).data)).toBeUndefined();
  });
});
