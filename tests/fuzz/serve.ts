// Runs the tile reader's target for libFuzzer: the other end of tests/cpp/fuzz/driver/script_target.cpp.
// V8's counts of the blocks that ran stand in for the counters of instrumented C++.
import { readSync, writeSync } from 'node:fs';
import { Session } from 'node:inspector/promises';

const COUNTERS = 2 ** 14;
const [INPUTS, ANSWERS] = [3, 4];

function receive(length: number): Buffer {
  const bytes = Buffer.alloc(length);
  for (let at = 0, count; at < length; at += count) {
    count = readSync(INPUTS, bytes, at, length - at, null);
    if (count === 0) process.exit();
  }
  return bytes;
}

const session = new Session();
session.connect();
await session.post('Profiler.enable');
await session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });
// Only what is compiled from here on has its blocks counted.
const { checkTiles } = await import('./tile-target.js');

async function takeCounters(): Promise<Uint8Array> {
  const counters = new Uint8Array(COUNTERS);
  const { result } = await session.post('Profiler.takePreciseCoverage');
  for (const { functions } of result.filter(({ url }) => url.includes('/dist/'))) {
    for (const { startOffset, count } of functions.flatMap(({ ranges }) => ranges)) {
      counters[startOffset % COUNTERS] = Math.min(count + 1, 255);
    }
  }
  return counters;
}

for (;;) {
  const input = receive(receive(4).readUInt32LE());
  const broken = await checkTiles(input).catch((error: unknown) => (error as Error).stack ?? '?');
  const length = Buffer.alloc(4);
  length.writeUInt32LE(Buffer.byteLength(broken));
  const answer = Buffer.concat([await takeCounters(), length, Buffer.from(broken)]);
  for (let at = 0; at < answer.length;) at += writeSync(ANSWERS, answer, at);
}
