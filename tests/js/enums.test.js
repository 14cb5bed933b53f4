// What the scripts know of the C++ headers is what those headers say.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import * as enums from '../../npm/enums.js';
import { DEFAULT_LIMITS } from '../../npm/options/limits.js';
import { ROOT } from '../support/programs.js';

const read = (file) => readFileSync(path.join(ROOT, file), 'utf8').replace(/\/\/.*/g, '');

function enumerators(header, name) {
  const [, list] = new RegExp(`enum (?:class )?${name} : \\w+ {([^}]*)}`).exec(
    read(`src/${header}`),
  );
  return list
    .split(',')
    .map((each) => each.trim())
    .filter(Boolean);
}

const HEADERS = {
  FORMATS: ['base/image_info.h', 'Format'],
  CONTAINERS: ['base/image_info.h', 'Container'],
  UNITS: ['base/image_info.h', 'Unit'],
  TILINGS: ['base/image_info.h', 'Type'],
  COLOR_SPACES: ['base/color_space.h', 'ColorSpace'],
  OUTPUTS: ['base/decode_options.h', 'Output'],
  COLOR_TARGETS: ['color/target.h', 'Target'],
  DEVICE_SPACES: ['base/color_converter.h', 'DeviceSpace'],
  IDCTS: ['base/decode_options.h', 'Idct'],
  PROGRESS: ['base/format_decoder.h', 'Progress'],
  STAGES: ['base/format_decoder.h', 'Kind'],
  METADATA: ['base/metadata.h', 'MetadataKind'],
  CHUNK_STATES: ['tiff/decode/chunk_source.h', 'State'],
  FAX_SCHEMES: ['fax/options.h', 'Scheme'],
  FLIPS: ['rewrite/options.h', 'Flip'],
  FORMS: ['conformance/report.h', 'Form'],
  TUNES: ['jpeg/encode/options.h', 'Tune'],
  SCAN_SEARCHES: ['jpeg/encode/options.h', 'ScanSearch'],
  REFINEMENTS: ['jpeg/encode/options.h', 'Type'],
  PROCESS_KINDS: ['jpeg/syntax/process.h', 'Kind'],
};
const { ENTRY_TYPES, FIRST_TAG, ...lists } = enums;

test.each(Object.keys(lists))('%s has the enumerators of its header, in their order', (name) => {
  expect(lists[name].map((each) => each.replaceAll('-', '_'))).toEqual(
    enumerators(...HEADERS[name]),
  );
});

test('ENTRY_TYPES has the tags of SPIFF', () => {
  const [end, ...tags] = enumerators('spiff/directory.h', 'Tag');
  expect(end).toBe(`kEndOfDirectory = ${FIRST_TAG - 1}`);
  const names = tags.map((tag) => tag.replace(/^k|Identifier$/g, '').toLowerCase());
  expect(ENTRY_TYPES.map((type) => type.replaceAll('-', ''))).toEqual(names);
});

test('ErrorCode has the codes of a Status', () => {
  const [union] = /type ErrorCode =[^;]*/.exec(read('npm/error.ts'));
  expect(union.match(/\w+(?=')/g)).toEqual(enumerators('base/status.h', 'ErrorCode'));
});

test('DEFAULT_LIMITS has those of Limits', () => {
  const values = read('src/base/limits.h').matchAll(
    /uint64_t (?:max_|kDefaultMax)(\w+) = (?:uint64_t\{1\} << (\d+)|(\d+));/g,
  );
  const limits = Array.from(values, ([, name, shift, value]) => [
    `max${name[0].toUpperCase()}${name.slice(1)}`,
    shift ? 2 ** shift : Number(value),
  ]);
  expect(DEFAULT_LIMITS).toEqual(Object.fromEntries(limits));
});
