import { Command } from 'commander';
import { listSegments, probe, type Info, type Segment, type SpiffEntry } from '../../index.js';
import { describeShot, type Shot } from '../camera.js';
import { EXIT_FAILURE, toFailure } from '../failure.js';
import { examples, pageFlag } from '../flags.js';
import { nameOfInput, withInput } from '../io/input.js';
import { print, printJson, report } from '../io/terminal.js';
import { readHeaders, type Headers } from '../survey.js';

interface Flags {
  segments?: boolean;
  json?: boolean;
  page?: number;
}

function describeProcess(info: Info): string | undefined {
  if (info.process === undefined) return undefined;
  if (info.process === 1) return '1 (baseline)';
  const mode = info.lossless ? 'lossless' : info.progressive ? 'progressive' : 'sequential';
  const coder = info.arithmetic ? 'arithmetic' : 'Huffman';
  return `${info.process} (${info.hierarchical ? 'hierarchical, ' : ''}${mode}, ${coder})`;
}

function describeResolution({ resolution }: Info): string | undefined {
  if (!resolution) return undefined;
  const { unit } = resolution;
  const [x, y] = [resolution.x, resolution.y].map((each) => Number(each.toPrecision(6)));
  return unit === 'aspect' ? `aspect ${x}:${y}` : `${x} x ${y} per ${unit}`;
}

function describeTiling({ tiling }: Info): string | undefined {
  if (!tiling) return undefined;
  const { type, tileWidth, tileHeight } = tiling;
  return tileWidth > 0 ? `${type}, ${tileWidth} x ${tileHeight}` : type;
}

function describeEntry(entry: SpiffEntry): string {
  return 'text' in entry && typeof entry.text === 'string'
    ? `${entry.type}: ${entry.text}`
    : entry.type;
}

function codingOf({ tiff, format }: Info): string {
  return tiff?.compression === 'none'
    ? 'Uncompressed'
    : (tiff?.compression ?? format).toUpperCase();
}

function describeSamples({ channels, bitDepth, colorSpace, alpha }: Info): string {
  return `${channels} x ${bitDepth}-bit, ${colorSpace}${alpha ? ' with alpha' : ''}`;
}

function listPages(pages: Headers['pages'] = []): string[] {
  const rows = pages.map((page, index) => {
    const facts =
      page instanceof Error
        ? [page.message]
        : [
            `${page.width} x ${page.height}`,
            codingOf(page),
            describeSamples(page),
            describeResolution(page) ?? [],
          ].flat();
    return `Page ${index}`.padEnd(13) + facts.join('; ');
  });
  return rows.length > 1 ? ['', ...rows] : [];
}

function summarize(info: Info, shot?: Shot): string[] {
  const sampling = info.sampling.map(({ horizontal, vertical }) => `${horizontal}x${vertical}`);
  const format = codingOf(info);
  const fields: [string, string | number | false | undefined][] = [
    ['Format', info.container === 'none' ? format : `${format} in ${info.container.toUpperCase()}`],
    ['Size', `${info.width} x ${info.height || '(given after the data)'}`],
    ['Samples', describeSamples(info)],
    ['Pages', info.pages],
    ['Process', describeProcess(info)],
    ['Sampling', info.channels > 1 && sampling.join(', ')],
    ['Layers', info.layers > 1 && info.layers],
    ['Tiling', describeTiling(info)],
    ['Orientation', info.orientation !== 1 && info.orientation],
    ['Resolution', describeResolution(info)],
    ['ICC profile', info.icc && `${info.icc.length} bytes`],
    ['EXIF', info.exif && `${info.exif.length} bytes`],
    ['XMP', info.xmp && `${info.xmp.length} bytes`],
    ['IPTC', info.iptc && `${info.iptc.length} bytes`],
    ['Camera', shot?.camera],
    ['Date', shot?.date],
    ['Position', shot && (shot.hasPosition ? 'yes (GPS)' : 'none')],
    ...(info.spiff?.entries ?? []).map((entry): [string, string] => [
      'SPIFF entry',
      describeEntry(entry),
    ]),
    ...info.comments.map((comment): [string, string] => ['Comment', comment]),
  ];
  return fields.flatMap(([name, value]) => (value ? `${name.padEnd(13)}${value}` : []));
}

function tabulate(segments: Segment[]): string[] {
  const row = (offset: number | string, length: number | string, name: string) =>
    `${String(offset).padStart(10)} ${String(length).padStart(10)}  ${name}`;
  const rows = segments.map(({ offset, length, name }) => row(offset, length, name));
  return ['', row('Offset', 'Length', 'Segment'), ...rows];
}

async function inspect(input: string, flags: Flags): Promise<{ json: object; lines: string[] }> {
  const { info, pages, segments } = await withInput(
    input,
    async (opened): Promise<Headers & { segments?: Segment[] }> => {
      if (!flags.segments) return readHeaders(input, opened, flags.page);
      const file = await opened.take();
      return { info: await probe(file), segments: await listSegments(file) };
    },
  );
  const shot = describeShot(info);
  const pageList = pages?.map((page) => (page instanceof Error ? { error: page.message } : page));
  return {
    json: { ...info, ...shot, segments, pageList },
    lines: [...summarize(info, shot), ...listPages(pages), ...(segments ? tabulate(segments) : [])],
  };
}

async function runOnMany(files: string[], flags: Flags): Promise<void> {
  const found: object[] = [];
  for (const file of files) {
    try {
      const { json, lines } = await inspect(file, flags);
      if (!flags.json) {
        print([...(found.length > 0 ? [''] : []), 'File'.padEnd(13) + nameOfInput(file), ...lines]);
      }
      found.push(flags.json ? { file, ...json } : {});
    } catch (error) {
      report(toFailure(error).message);
      process.exitCode = EXIT_FAILURE;
    }
  }
  if (flags.json) printJson(found);
}

async function run(files: string[], flags: Flags): Promise<void> {
  if (files.length > 1) return runOnMany(files, flags);
  const { json, lines } = await inspect(files[0], flags);
  if (flags.json) printJson(json);
  else print(lines);
}

export const infoCommand = new Command('info')
  .description("show a file's headers, metadata and pages")
  .argument('<in...>', 'the files to read, or - for standard input')
  .option('--segments', 'list every segment, with its offset and length')
  .addOption(pageFlag())
  .option('--json', 'print JSON, with bytes as Base64. Several files give an array')
  .addHelpText(
    'after',
    examples('stillcodec info photo.jpg --segments', 'stillcodec info page.jbg --json'),
  )
  .action(run);
