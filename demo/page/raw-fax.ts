// Bare fax data has no header. The visitor gives its width, and the rest is found by trial.
import type { DecodeOptions } from 'stillcodec';
import { byId } from './dom.js';
import { codec } from './pixels.js';

const SCHEMES = ['mh', 'mr', 'mmr'] as const;
// About a page, which is enough to tell.
const TRIAL_BYTES = 2 ** 16;

/** Whether the decoder knew the file for nothing at all, not even for another format. */
export const mayBeRawFax = (error: Error) => error.message.includes('raw fax');

/** A wrong reading gives few rows, or a warning for most of them. */
async function scoreOf(start: Blob, options: DecodeOptions<'native'>): Promise<number> {
  try {
    const { height, warnings } = await codec.decode(start, { ...options, output: 'native' });
    const faults = warnings.filter(({ code }) => code !== 'truncated').length;
    return height / (faults + 0.01);
  } catch {
    return 0;
  }
}

async function guessOptions(file: Blob, width: number) {
  const readings = [false, true].flatMap((lsbFirst) =>
    SCHEMES.map((scheme) => ({ format: 'fax' as const, fax: { scheme, width, lsbFirst } })),
  );
  const start = file.slice(0, TRIAL_BYTES);
  const scores = await Promise.all(readings.map((options) => scoreOf(start, options)));
  return readings[scores.indexOf(Math.max(...scores))];
}

export type FaxOptions = Awaited<ReturnType<typeof guessOptions>>;

export const FAX_QUESTION =
  'This is not JPEG, TIFF, JBIG or SPIFF. If it is a bare fax, how wide is it? Most have 1728 pixels.';

/** `show` is called with each answer. The form stays until the signal aborts. */
export function askForWidth(
  file: Blob,
  signal: AbortSignal,
  show: (options: FaxOptions) => void,
): void {
  const form = byId('fax-form', 'form');
  form.hidden = false;
  signal.addEventListener('abort', () => (form.hidden = true));
  form.onsubmit = async (event) => {
    event.preventDefault();
    const options = await guessOptions(file, byId('fax-width', 'input').valueAsNumber);
    if (!signal.aborted) show(options);
  };
}
