// The conformance tests, which Jest asserts and `npm run conformance` prints.
import {
  checkDecoder,
  checkEncoder,
  checkIdct,
  decode,
  encode,
  encodeTables,
  makeTestImage,
  makeTestStream,
  validate,
  type AccuracyReport,
  type EncodeOptions,
} from 'stillcodec';
import { idct0 } from 'stillcodec/h263';
import { makeT82Image } from '../support/bilevel.js';
import { firstDifference } from '../support/bytes.js';
import { PROCESSES, type ProcessFacts } from '../support/processes.js';
import { segmentsOf } from '../support/segments.js';
import { ANNEX_G_STREAMS, type AnnexGStream } from './annex-g.js';

export interface Cell {
  passed: boolean;
  text: string;
}

export interface Section {
  title: string;
  columns: string[];
  /** The labels fill the first columns, and the cells the rest. */
  rows: { labels: string[]; run: () => Promise<Cell[]> }[];
}

const ourDecoder = async (stream: Uint8Array) =>
  (await decode(stream, { output: 'planes', strict: true })).planes;

// A composite has no planes as coded, since its tiles are resized.
async function ourCompositeDecoder(stream: Uint8Array) {
  const { width, height, data } = await decode(stream, {
    output: 'native',
    colorSpace: 'rgb',
    strict: true,
  });
  return [0, 1, 2].map((channel) => ({
    width,
    height,
    data: data.filter((_, at) => at % 3 === channel),
  }));
}

const coder = (arithmetic: boolean) => (arithmetic ? 'arithmetic' : 'Huffman');

function accuracy(reports: AccuracyReport[], process: number): Cell {
  const worst = Math.max(...reports.map((report) => report.maxError));
  const passed = reports.every((report) => report.passed && report.process === process);
  return { passed, text: reports[0].tolerance === 0 && worst === 0 ? 'exact' : `error ${worst}` };
}

// Beside the encoder's default script: one component at a time, with restart intervals that change
// between scans and are switched off again.
function separateScans({ family, hierarchical }: ProcessFacts): EncodeOptions {
  if (hierarchical) return { restartRows: 3 };
  const widths = [85, 85, 255, 85];
  const intervals =
    family === 'lossless' ? widths.map((width, at) => width * (3 - at)) : [5, 1, 700, 0];
  const passes: Record<typeof family, object[]> = {
    sequential: [{}],
    lossless: [{}],
    spectral: [{ band: [0, 0] }, { band: [6, 63] }, { band: [1, 5] }],
    progressive: [
      [0, 0],
      [1, 63],
    ].flatMap((band) => [
      { band, lowBit: 1 },
      { band, highBit: 1 },
    ]),
  };
  const scans = passes[family].flatMap((pass) =>
    intervals.map((restartInterval, component) => ({
      components: [component],
      restartInterval,
      ...pass,
    })),
  );
  return { scans };
}

function withFillBytes(stream: Uint8Array): Uint8Array {
  const starts = segmentsOf(stream).map(({ offset }) => offset);
  const parts = starts.map((start, index) => stream.subarray(start, starts[index + 1]));
  return Buffer.concat(parts.flatMap((part, index) => [Buffer.alloc(index % 3, 0xff), part]));
}

async function testProcess(facts: ProcessFacts): Promise<Cell[]> {
  const { process, bitDepth, family } = facts;
  const image = makeTestImage({ bitDepth });
  const { sampling, componentIds, quantizationTable, ...pixels } = image;
  const tables = family === 'lossless' ? {} : { quantizationTables: [quantizationTable] };
  const options = { process, sampling, componentIds, colorSpace: 'unknown', ...tables } as const;
  const streams = [
    await makeTestStream(process, { bitDepth }),
    withFillBytes(await encode(pixels, { ...options, ...separateScans(facts) })),
  ];
  const encoded = await Promise.all(streams.map((stream) => checkEncoder(() => stream, image)));
  const decoded = await Promise.all(streams.map((stream) => checkDecoder(ourDecoder, stream)));
  return [accuracy(encoded, process), accuracy(decoded, process)];
}

// The tables come first in a stream of their own.
async function testAbbreviated(process: number): Promise<Cell[]> {
  const plane = (seed: number) => ({
    width: 8,
    height: 8,
    data: new Uint8Array(64).map((_, at) => at * seed),
  });
  const image = {
    width: 8,
    height: 8,
    planes: Array.from({ length: 255 }, (_, index) => plane(index)),
  };
  const options = { process, colorSpace: 'unknown' } as const;
  const whole = await encode(image, options);
  const stream = await encode(image, { ...options, abbreviated: true });
  const tables = await encodeTables(image, options);
  const checks = [await validate(tables), await validate(stream, { tables })];
  const valid = checks.every((check) => check.valid) && checks[1].form === 'abbreviated';
  const withTables = async () =>
    (await decode(stream, { output: 'planes', tables, strict: true })).planes;
  return [
    { passed: valid, text: 'valid' },
    accuracy([await checkDecoder(withTables, whole)], process),
  ];
}

async function testExtension({ make, markers, process }: AnnexGStream): Promise<Cell[]> {
  const stream = await make();
  const names = segmentsOf(stream).map(({ name }) => name);
  const wrong = Object.entries(markers).find(
    ([name, count]) => names.filter((each) => each === name).length !== count,
  );
  const fault =
    (await validate(stream)).findings.at(0)?.message ?? (wrong && `not ${wrong[1]} ${wrong[0]}`);
  if (fault) {
    return [
      { passed: false, text: fault },
      { passed: false, text: 'not run' },
    ];
  }
  const decoder = names.includes('DCR') ? ourCompositeDecoder : ourDecoder;
  return [
    { passed: true, text: 'valid' },
    accuracy([await checkDecoder(decoder, stream)], process),
  ];
}

const ONE_STRIPE = { stripeHeight: 1951, adaptiveRange: { x: 0 }, typicalPrediction: false };
const JBIG_TESTS: [clause: string, coding: string, bytes: number, options: EncodeOptions][] = [
  ['7.2.2', 'three-line template', 317384, { jbig: ONE_STRIPE }],
  ['7.2.2', 'two-line template', 317132, { jbig: { ...ONE_STRIPE, template: 'two-line' } }],
  ['7.2.2', 'stripes, prediction, adaptive pixel', 253653, { jbig: { stripeHeight: 128 } }],
  ['7.2.3', 'six differential layers', 279314, { layers: 6, jbig: { stripeHeight: 2 } }],
];

let t82Image: ReturnType<typeof makeT82Image> | undefined;

async function testJbig(bytes: number, options: EncodeOptions): Promise<Cell[]> {
  const image = (t82Image ??= makeT82Image());
  const file = await encode(image, { format: 'jbig', ...options });
  const decoded = await decode(file, { output: 'native', strict: true });
  const difference = firstDifference(decoded.data, image.data);
  return [
    { passed: file.length === bytes && (await validate(file)).valid, text: `${file.length} bytes` },
    { passed: !difference, text: difference ?? 'exact' },
  ];
}

async function testIdct0(): Promise<Cell[]> {
  const { passed, errors, bounds } = await checkIdct(idct0);
  const figure = (name: keyof typeof errors) =>
    `${Number(errors[name].toPrecision(2))} (${bounds[name]})`;
  const names = ['peak', 'positionMeanSquare', 'meanSquare', 'positionMean', 'mean'] as const;
  return names.map((name) => ({ passed, text: figure(name) }));
}

export const SECTIONS: Section[] = [
  {
    title: 'T.83: the 29 processes',
    columns: ['Process', 'Coding', 'Encoder', 'Decoder'],
    rows: PROCESSES.map((facts) => {
      const { process, family, arithmetic, bitDepth, hierarchical } = facts;
      const kind = `${hierarchical ? 'hierarchical ' : ''}${process === 1 ? 'baseline' : family}`;
      return {
        labels: [`${process}`, `${kind}, ${coder(arithmetic)}, ${bitDepth} bits`],
        run: () => testProcess(facts),
      };
    }),
  },
  {
    title: 'T.83: abbreviated streams of 255 components',
    columns: ['Process', 'Streams', 'Decoder'],
    rows: [1, 3].map((process) => ({
      labels: [`${process}`],
      run: () => testAbbreviated(process),
    })),
  },
  {
    title: 'T.84 G.3.4: the 19 streams',
    columns: ['Stream', 'Extension', 'Process', 'Format', 'Decoder'],
    rows: ANNEX_G_STREAMS.map((stream) => ({
      labels: [`${stream.number}`, stream.extension, `${stream.process}`],
      run: () => testExtension(stream),
    })),
  },
  {
    title: 'T.82 clause 7',
    columns: ['Clause', 'Coding', 'Encoder', 'Decoder'],
    rows: JBIG_TESTS.map(([clause, coding, bytes, options]) => ({
      labels: [clause, coding],
      run: () => testJbig(bytes, options),
    })),
  },
  {
    title: 'H.263 Annex A: errors, and their bounds',
    columns: [
      'IDCT',
      'Peak',
      'Mean square, worst position',
      'Mean square',
      'Mean, worst position',
      'Mean',
    ],
    rows: [{ labels: ['IDCT 0'], run: testIdct0 }],
  },
];
