import { Command } from 'commander';
import { probe, type Info } from '../../index.js';
import { concerning } from '../failure.js';
import { examples } from '../flags.js';
import { nameOfInput, readInput } from '../io/input.js';
import { print, printJson } from '../io/terminal.js';

interface Flags {
  segments?: boolean;
  json?: boolean;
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
  const { x, y, unit } = resolution;
  return unit === 'aspect' ? `aspect ${x}:${y}` : `${x} x ${y} per ${unit}`;
}

function describeTiling({ tiling }: Info): string | undefined {
  if (!tiling) return undefined;
  const { type, tileWidth, tileHeight } = tiling;
  return tileWidth > 0 ? `${type}, ${tileWidth} x ${tileHeight}` : type;
}

function summarize(info: Info): string[] {
  const sampling = info.sampling.map(({ horizontal, vertical }) => `${horizontal}x${vertical}`);
  const fields: [string, string | number | false | undefined][] = [
    [
      'Format',
      `${info.format}${info.container === 'none' ? '' : ` in ${info.container}`}`
        .toUpperCase()
        .replace(' IN ', ' in '),
    ],
    ['Size', `${info.width} x ${info.height || '(given after the data)'}`],
    ['Samples', `${info.channels} x ${info.bitDepth}-bit, ${info.colorSpace}`],
    ['Process', describeProcess(info)],
    ['Sampling', info.channels > 1 && sampling.join(', ')],
    ['Layers', info.layers > 1 && info.layers],
    ['Tiling', describeTiling(info)],
    ['Orientation', info.orientation !== 1 && info.orientation],
    ['Resolution', describeResolution(info)],
    ['ICC profile', info.icc && `${info.icc.length} bytes`],
    ['EXIF', info.exif && `${info.exif.length} bytes`],
    ...info.comments.map((comment): [string, string] => ['Comment', comment]),
  ];
  return fields.flatMap(([name, value]) => (value ? `${name.padEnd(13)}${value}` : []));
}

async function run(input: string, flags: Flags): Promise<void> {
  const file = await readInput(input);
  const info = await concerning(nameOfInput(input), () => probe(file));
  if (flags.json) printJson(info);
  else print(summarize(info));
}

export const infoCommand = new Command('info')
  .description("show a file's headers and metadata")
  .argument('<in>', 'the file to read, or - for standard input')
  .option('--json', 'print JSON, with bytes as Base64')
  .addHelpText('after', examples('stillcodec info photo.jpg', 'stillcodec info page.jbg --json'))
  .action(run);
