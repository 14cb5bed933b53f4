// Encoding a picture that is in memory.
import { badArgument } from '../error.js';
import { optionsIn, type Trailing } from '../options/trailing.js';
import { Feed, Pacer } from '../pacing.js';
import { encoderModule, type Encoded } from './binding.js';
import { checkImage, checkShape, type EncodeInput, type Shape } from './input.js';
import { planJob } from './job.js';
import { keepGray } from './look.js';
import { checkOptions, type EncodeOptions } from './options.js';
import { inSession, Session, type Job } from './session.js';

export function runJob(job: Job, chunks: Uint8Array[]): Encoded {
  return inSession(job, (session) => {
    session.start();
    for (const chunk of chunks) session.write(chunk);
    session.finish();
    return session.take();
  });
}

export function planImage(image: EncodeInput, options?: EncodeOptions) {
  const { layout, chunks } = checkImage(image);
  return { job: planJob(layout, keepGray(layout, chunks[0], checkOptions(options))), chunks };
}

/** As runJob(), but it pauses for the event loop if the job has a signal. */
export async function runJobPaced(job: Job, chunks: Uint8Array[]): Promise<Encoded> {
  if (!job.signal) return runJob(job, chunks);
  const [session, feed] = [new Session(job), new Feed(chunks)];
  try {
    session.start();
    await new Pacer().run(session.encodeInSteps(feed), feed);
    return session.take();
  } finally {
    session.close();
  }
}

/**
 * With no options, it gives a baseline JFIF file of quality 75. It has read the pixels when it
 * returns, so their buffer can be used again before the promise settles. With a `signal`, it lets
 * the event loop run about every 10 ms.
 */
export async function encode(
  image: EncodeInput,
  ...rest: Trailing<EncodeOptions>
): Promise<Encoded> {
  const { job, chunks } = planImage(image, optionsIn(rest));
  if (encoderModule.loaded) return runJobPaced(job, chunks);
  const copies = chunks.map((chunk) => new Uint8Array(chunk));
  await encoderModule.load();
  return runJobPaced(job, copies);
}

/** Works at once in Node, and in browsers after init({ encoder: true }). */
export function encodeSync(image: EncodeInput, ...rest: Trailing<EncodeOptions>): Encoded {
  const { job, chunks } = planImage(image, optionsIn(rest));
  return runJob(job, chunks);
}

/**
 * The JPEG table stream for the pictures that `abbreviated` writes with the same channels, depth
 * and options. A decoder reads it first.
 */
export async function encodeTables(shape: Shape, options?: EncodeOptions): Promise<Encoded> {
  const checked = checkOptions(options);
  if ((checked.format ?? 'jpeg') !== 'jpeg') throw badArgument("format must be 'jpeg' for tables");
  if (checked.container === 'tiff') throw badArgument("container 'tiff' cannot be used for tables");
  const job = planJob(checkShape(shape), { ...checked, abbreviated: true });
  await encoderModule.load();
  return inSession(job, (session) => {
    session.writeTables();
    return session.take();
  });
}
