// Text for the terminal. What comes from a file, or is a file's name, must not control it.
import { AsyncLocalStorage } from 'node:async_hooks';
import type { Warning } from '../../index.js';
import { atOffset } from '../failure.js';
import { hideProgress } from './progress.js';
import { standardOutput } from './standard-output.js';

// Control characters, line and paragraph separators, and changes of writing direction.
const UNSAFE = /[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu;

/** The escapes are JSON's, so a JSON text stays one. */
export function escapeControls(line: string): string {
  return line.replace(UNSAFE, (found) => `\\u${found.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

export function print(lines: string[]): void {
  standardOutput.write(lines.map((line) => `${escapeControls(line)}\n`).join(''));
}

/** Bytes are shown as Base64. */
export function printJson(value: unknown): void {
  const replace = (_: string, item: unknown) =>
    item instanceof Uint8Array ? Buffer.from(item).toString('base64') : item;
  print(JSON.stringify(value, replace, 2).split('\n'));
}

const collected = new AsyncLocalStorage<string[]>();

/** Runs `work`, whose reports go into `reports` and not to the terminal. */
export const collectReports = <T>(reports: string[], work: () => T): T =>
  collected.run(reports, work);

export const LOSS = '. Pixels are lost';

export function report(message: string): void {
  if (collected.getStore()?.push(message)) return;
  hideProgress();
  process.stderr.write(`stillcodec: ${escapeControls(message)}\n`);
}

export function reportWarnings(subject: string, warnings: Warning[]): void {
  for (const { message, offset, pixelsLost } of warnings) {
    report(`warning: ${subject}: ${message}${atOffset(offset)}${pixelsLost ? LOSS : ''}`);
  }
}
