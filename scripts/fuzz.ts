// Builds the libFuzzer targets of tests/cpp/fuzz and runs one, from files that the encoders make.
//
//   npm run fuzz -- TARGET [SECONDS]
//
// Its corpus grows in build/fuzz/corpus/TARGET, and what breaks it lands in build/fuzz/found.
import { mkdirSync, writeFileSync } from 'node:fs';
import { buildPsupp, insertMessages, type Message } from 'stillcodec/h263';
import { withFiller } from '../tests/fuzz/tile-target.js';
import { makeNoise } from '../tests/support/pictures.js';
import { run as capture } from '../tests/support/programs.js';
import * as varied from '../tests/support/varied-files.js';
import { tiffFiles } from '../tests/support/varied-tiffs.js';
import { fromRoot, main, run } from './process.js';

const TILES_SCRIPT = 'exec node --import tsx tests/fuzz/serve.ts';

function h263Files(): Uint8Array[] {
  const messages: Message[] = [
    { type: 'caption', text: 'A caption that takes more than one function', track: 1 },
    { type: 'picture-number', number: 0 },
  ];
  const clips = ['h263', 'h263p'].map((codec) =>
    capture(
      'ffmpeg',
      `-v error -f lavfi -i color=s=128x96 -frames:v 2 -c:v ${codec} -f h263 -`.split(' '),
    ),
  );
  return [
    buildPsupp(messages),
    ...clips.map((clip) => insertMessages(clip, [{ picture: 0, messages }])),
  ];
}

const SEEDS: Partial<Record<string, () => Uint8Array[] | Promise<Uint8Array[]>>> = {
  jpeg: async () => [...(await varied.jpegFiles()), ...varied.cameraFiles()],
  spiff: varied.spiffFiles,
  jbig: varied.jbigFiles,
  fax: varied.faxFiles,
  tiff: tiffFiles,
  exif: () => [varied.EXIF],
  psupp: h263Files,
  validator: async () => [
    ...(await varied.jpegFiles()),
    ...varied.spiffFiles(),
    ...varied.jbigFiles(),
  ],
  transcoder: varied.jpegFiles,
  edits: async () => [
    ...(await varied.jpegFiles()),
    ...varied.spiffFiles(),
    ...varied.cameraFiles(),
  ],
  profile: varied.profiles,
  tiles: () => [...varied.tiledFiles(), withFiller(varied.commentedPyramid)],
  kernels: () => [makeNoise(256, 1, { channels: 1 }).data as Uint8Array],
};

main(async () => {
  const [target = '', seconds = '600'] = process.argv.slice(2);
  const seeds = await SEEDS[target]?.();
  if (!seeds) throw new Error(`name a target: ${Object.keys(SEEDS).join(', ')}`);

  const corpus = fromRoot('build', 'fuzz', 'corpus', target);
  const found = fromRoot('build', 'fuzz', 'found');
  for (const folder of [corpus, found]) mkdirSync(folder, { recursive: true });
  seeds.forEach((file, index) => {
    // The option bytes of decoding.cpp. The sixth and seventh are a fax's scheme and width.
    const options = Uint8Array.of(index % 9, 0, 6, 0x55, 0x44, index % 3, varied.FAX_WIDTH - 1, 0);
    writeFileSync(`${corpus}/seed-${index}`, Buffer.concat([options, file]));
  });

  await run('cmake', ['--preset', 'fuzz'], { quiet: true });
  await run('cmake', ['--build', 'build/fuzz', '--target', 'fuzzer']);
  const flags = [
    `-max_total_time=${seconds}`,
    '-max_len=6000',
    '-timeout=5',
    '-print_final_stats=1',
  ];
  await run(
    'build/fuzz/tests/cpp/fuzzer',
    [...flags, `-artifact_prefix=${found}/${target}-`, corpus],
    {
      env:
        target === 'tiles'
          ? { STILLCODEC_FUZZ_SCRIPT: TILES_SCRIPT }
          : { STILLCODEC_FUZZ_TARGET: target },
    },
  );
});
