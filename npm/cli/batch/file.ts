// One file of a batch, on a worker. The main thread writes the result, as only it hears signals.
import { concat } from '../../concat.js';
import { toFailure } from '../failure.js';
import { decodeFile, type DecodeFlags } from '../files/decode.js';
import { encodeFile, type EncodeFlags } from '../files/encode.js';
import { transcodeFile, type TranscodeFlags } from '../files/transcode.js';
import type { Write } from '../io/output.js';
import { collectReports } from '../io/terminal.js';

export type Work =
  | { command: 'decode'; flags: DecodeFlags }
  | { command: 'encode'; flags: EncodeFlags }
  | { command: 'transcode'; flags: TranscodeFlags };

export type FileRequest = Work & { input: string; output: string };

export interface FileResult {
  /** Undefined after a failure. */
  bytes?: Uint8Array;
  /** Notes, warnings and the failure. */
  reports: string[];
}

function convert({ command, flags, input, output }: FileRequest, write: Write): Promise<void> {
  // Not the output's name, in which %d would ask for every page.
  if (command === 'decode') return decodeFile(input, '-', flags, write);
  if (command === 'encode') return encodeFile([input], output, flags, write);
  return transcodeFile(input, output, flags, write);
}

export async function convertInMemory(request: FileRequest): Promise<FileResult> {
  const reports: string[] = [];
  const parts: Uint8Array[] = [];
  const write: Write = async (_, content) => {
    for await (const part of content) parts.push(part);
  };
  try {
    await collectReports(reports, () => convert(request, write));
    return { bytes: concat(parts), reports };
  } catch (error) {
    return { reports: [...reports, toFailure(error).message] };
  }
}
