// Times the decoders of the race. It is given a JPEG, and posts the standings after each round.
import { decode as decodeByJpegJs } from 'jpeg-js';
import { decode } from 'stillcodec';

export interface Standings {
  /** The median of each contender, in milliseconds. */
  times: Record<string, number>;
  round: number;
  rounds: number;
}

const ROUNDS = 9;
// An engine takes a few calls to optimize a script or WebAssembly.
const WARM_UP_MILLISECONDS = 400;

function contendersFor(file: Blob, bytes: Uint8Array): Record<string, () => unknown> {
  const canvas = new OffscreenCanvas(1, 1);
  const context = canvas.getContext('2d', { willReadFrequently: true });
  return {
    stillcodec: () => decode(bytes),
    async 'The browser'() {
      const bitmap = await createImageBitmap(file);
      const { width, height } = bitmap;
      if (canvas.width !== width) Object.assign(canvas, { width, height });
      context?.drawImage(bitmap, 0, 0);
      context?.getImageData(0, 0, width, height);
      bitmap.close();
    },
    'The browser, keeping the pixels to itself': async () =>
      (await createImageBitmap(file)).close(),
    'jpeg-js': () => decodeByJpegJs(bytes, { useTArray: true }),
  };
}

async function race(file: Blob): Promise<void> {
  const contenders = Object.entries(contendersFor(file, new Uint8Array(await file.arrayBuffer())));
  for (const [, run] of contenders) {
    for (const end = performance.now() + WARM_UP_MILLISECONDS; performance.now() < end;) {
      await run();
    }
  }
  const laps = contenders.map((): number[] => []);
  for (let round = 1; round <= ROUNDS; round++) {
    // Each round starts with another, so that none always meets the garbage of the same one.
    for (let turn = 0; turn < contenders.length; turn++) {
      const index = (round + turn * (round % 2 ? 1 : contenders.length - 1)) % contenders.length;
      const start = performance.now();
      await contenders[index][1]();
      laps[index].push(performance.now() - start);
    }
    const medians = laps.map((each) => each.toSorted((a, b) => a - b)[each.length >> 1]);
    const times = Object.fromEntries(contenders.map(([name], index) => [name, medians[index]]));
    postMessage({ times, round, rounds: ROUNDS } satisfies Standings);
  }
}

onmessage = ({ data }: MessageEvent<Blob>) => race(data).catch(reportError);
