// Decoding a whole source.
import { asBytes, type Bytes } from '../bytes.js';
import type { ImageFor, Output, SampleType, Update } from '../image.js';
import type { Info } from '../info.js';
import * as check from '../options/checks.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import { Feed, Pacer } from '../pacing.js';
import { decoderModule } from './binding.js';
import { releaseWith } from './cleanup.js';
import { checkOptions, type CheckedOptions, type DecodeOptions, type Purpose } from './options.js';
import { loadModules, Session, SLICE_BYTES, type Pixels } from './session.js';
import { holdFailure, SourceReader, type Source } from '../source.js';

function consumeBytes<T>(bytes: Uint8Array, session: Session, result: (session: Session) => T): T {
  try {
    session.push(bytes);
    session.drain();
    return result(session);
  } finally {
    session.close();
  }
}

export function decodePixelsSync(bytes: Uint8Array, options: CheckedOptions): Pixels {
  return consumeBytes(bytes, new Session(options, 'pixels', bytes), (session) => session.pixels());
}

export function probeSync(bytes: Uint8Array, options: CheckedOptions = {}): Info {
  return consumeBytes(bytes, new Session(options, 'headers', bytes), (session) => session.info());
}

interface Streaming {
  reader: SourceReader;
  session: Session;
  /** Cancels the source and frees the decoder. */
  stop: () => void;
  isAbortable: boolean;
}

function stopperOf(reader: SourceReader, close: () => void): () => void {
  return () => {
    close();
    reader.cancel();
  };
}

async function startStreaming(
  source: unknown,
  options: unknown,
  purpose: Purpose = 'pixels',
): Promise<Streaming> {
  const reader = new SourceReader(source);
  try {
    const checked = checkOptions(options);
    await (purpose === 'pixels' ? loadModules(checked) : decoderModule.load());
    const session = new Session(checked, purpose);
    const stop = releaseWith(session, checked.signal, stopperOf(reader, session.close));
    return { reader, session, stop, isAbortable: checked.signal !== undefined };
  } catch (error) {
    reader.cancel();
    throw error;
  }
}

async function consume<T>(
  { reader, session, stop, isAbortable }: Streaming,
  result: (session: Session) => T,
): Promise<T> {
  const pacer = isAbortable ? new Pacer() : undefined;
  try {
    for (let chunk; !session.done && (chunk = await reader.read());) {
      const loading = session.loadFor(chunk);
      if (loading) await loading;
      if (pacer) await pacer.run(session.pushInSteps(new Feed([chunk])));
      else session.push(chunk);
    }
    if (pacer) await pacer.run(session.drainInSteps());
    else session.drain();
    return result(session);
  } finally {
    stop();
  }
}

async function consumeBytesPaced<T>(
  bytes: Uint8Array,
  session: Session,
  result: (session: Session) => T,
): Promise<T> {
  const [pacer, feed] = [new Pacer(), new Feed([bytes])];
  try {
    await pacer.run(session.pushInSteps(feed), feed);
    await pacer.run(session.drainInSteps());
    return result(session);
  } finally {
    session.close();
  }
}

async function decodeSource<T>(
  source: Source,
  options: unknown,
  result: (session: Session) => T,
): Promise<T> {
  let bytes = asBytes(source);
  if (!bytes) return consume(await startStreaming(source, options), result);
  const checked = checkOptions(options);
  const loading = loadModules(checked, bytes);
  if (loading) {
    bytes = new Uint8Array(bytes);
    await loading;
  }
  const session = new Session(checked, 'pixels', bytes);
  return (checked.signal ? consumeBytesPaced : consumeBytes)(bytes, session, result);
}

/**
 * Decodes JPEG, SPIFF, JBIG or TIFF. A stream is decoded as it arrives, and cancelled at the end.
 * With a `signal`, it lets the event loop run about every 10 ms.
 */
export function decode<O extends Output = 'rgba', T extends SampleType | undefined = undefined>(
  source: Source,
  ...rest: Trailing<DecodeOptions<O, T>>
): Promise<ImageFor<O, T>> {
  return decodeSource(source, optionsIn(rest), (session) => session.image() as ImageFor<O, T>);
}

export function decodePixels(
  source: Source,
  options: DecodeOptions<Output, SampleType>,
): Promise<Pixels> {
  return decodeSource(source, options, (session) => session.pixels());
}

/** Works at once in Node, and in browsers after init(). */
export function decodeSync<O extends Output = 'rgba', T extends SampleType | undefined = undefined>(
  bytes: Bytes,
  ...rest: Trailing<DecodeOptions<O, T>>
): ImageFor<O, T> {
  const input = check.bytes(bytes, 'the input');
  const result = (session: Session) => session.image() as ImageFor<O, T>;
  return consumeBytes(input, new Session(checkOptions(optionsIn(rest)), 'pixels', input), result);
}

/** Reads the headers alone, for which the start of a file is enough. */
export async function probe(source: Source, ...rest: Trailing<DecodeOptions>): Promise<Info> {
  return consume(await startStreaming(source, optionsIn(rest), 'headers'), (session) =>
    session.info(),
  );
}

/** As probe(), but it does not read on to count the pages of a TIFF. */
export async function probeFirst(source: Source, options?: DecodeOptions): Promise<Info> {
  return consume(await startStreaming(source, options, 'first headers'), (session) =>
    session.info(),
  );
}

function* stageUpdates(session: Session): Generator<Update> {
  while (session.advance()) {
    const update = session.update('stage');
    if (update) yield update;
  }
}

function* chunkUpdates(session: Session, chunk: Uint8Array): Generator<Update> {
  for (let start = 0; start < chunk.length && !session.done; start += SLICE_BYTES) {
    session.feed(chunk.subarray(start, start + SLICE_BYTES));
    yield* stageUpdates(session);
  }
  const update = session.done ? undefined : session.update();
  if (update) yield update;
}

async function* updatesOf(
  source: Source,
  options: unknown,
): AsyncGenerator<Update, void, undefined> {
  const { reader, session, stop } = await startStreaming(source, options);
  let last;
  try {
    for (let chunk; !session.done && (chunk = await reader.read());) {
      await session.loadFor(chunk);
      yield* chunkUpdates(session, chunk);
    }
    session.closeInput();
    yield* stageUpdates(session);
    last = session.update('end');
  } finally {
    stop();
  }
  yield last as Update;
}

/**
 * Gives an update after each scan, stripe, layer or tile, and after any chunk that changed pixels.
 * The last one has the finished image.
 */
export function decodeProgressive<
  O extends Output = 'rgba',
  T extends SampleType | undefined = undefined,
>(
  source: Source,
  ...rest: Trailing<DecodeOptions<O, T>>
): AsyncGenerator<Update<ImageFor<O, T>>, void, undefined> {
  holdFailure(source);
  return updatesOf(source, optionsIn(rest)) as AsyncGenerator<
    Update<ImageFor<O, T>>,
    void,
    undefined
  >;
}
