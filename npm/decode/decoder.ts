// Decoding under the caller's control: it pushes bytes, and chooses when to pay for a picture.
import type { Bytes } from '../bytes.js';
import type { Image, ImageFor, Output, SampleType, Update } from '../image.js';
import * as check from '../options/checks.js';
import { releaseWith } from './cleanup.js';
import { checkOptions, type DecodeOptions } from './options.js';
import { loadModules, Session } from './session.js';

/** Decodes a file piece by piece. After an error, every call but close() throws it again. */
export interface Decoder<I = Image> {
  /** Decodes as far as the bytes allow. They may be reused as soon as it returns. */
  push(bytes: Bytes): void;
  /** Converts what has changed to pixels. Undefined if nothing has. */
  render(): Update<I> | undefined;
  /** Ends the input, frees the decoder and returns the finished image. */
  end(): I;
  /** Frees the decoder without a result. It does no harm after end(). */
  close(): void;
  /** The end of the image has been reached, and further bytes are ignored. */
  readonly done: boolean;
}

/** A decoder that you push bytes to, and that makes pixels only when you ask for them. */
export async function createDecoder<
  O extends Output = 'rgba',
  T extends SampleType | undefined = undefined,
>(options?: DecodeOptions<O, T>): Promise<Decoder<ImageFor<O, T>>> {
  const checked = checkOptions(options);
  await loadModules(checked);
  const session = new Session(checked);
  const close = releaseWith(session, checked.signal, session.close);
  let finished: Image | undefined;

  const decoder: Decoder = {
    push: (bytes) => session.push(check.bytes(bytes, 'a chunk')),
    render: () => (finished ? undefined : session.update()),
    end() {
      if (finished) return finished;
      try {
        session.drain();
        return (finished = session.image());
      } finally {
        close();
      }
    },
    close,
    get done() {
      return session.done;
    },
  };
  return decoder as Decoder<ImageFor<O, T>>;
}
