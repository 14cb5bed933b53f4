// The optional folder of public test files that STILLCODEC_CORPUS names.
import { readFileSync } from 'node:fs';
import path from 'node:path';

export const CORPUS = process.env.STILLCODEC_CORPUS || undefined;

export interface CorpusEntry {
  file: string;
  sof?: number;
  width: number;
  height: number;
  channels: number;
  bitDepth: number;
  /** Of `data` for `output: 'native'`. */
  sha256: string;
  options?: object;
  /** The file is damaged, so only its size is known. */
  inexact?: boolean;
}

export function readCorpusFile(file: string): Buffer {
  if (!CORPUS) throw new Error('STILLCODEC_CORPUS is not set');
  return readFileSync(path.join(CORPUS, file));
}

/** The manifest's entries whose path starts with `prefix`. None without a corpus. */
export function corpusEntries(prefix = ''): CorpusEntry[] {
  if (!CORPUS) return [];
  const entries = JSON.parse(readCorpusFile('manifest.json').toString()) as CorpusEntry[];
  return entries.filter((entry) => entry.file.startsWith(prefix));
}
