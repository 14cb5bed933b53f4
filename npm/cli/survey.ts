// The headers of an input. Of a TIFF, only the directories are read, so it may be of any size.
import { open, stat } from 'node:fs/promises';
import { probe, StillcodecError, type Info } from '../index.js';
import { DEFAULT_LIMITS } from '../options/limits.js';
import { isTiff, SIGNATURE_BYTES } from '../tiff/module.js';
import { FileBytes } from '../tiled/file-bytes.js';
import { RangeLoader } from '../tiled/range-loader.js';
import { localReader, type TiledSource } from '../tiled/reader.js';
import { TiffSurvey } from '../tiled/tiff-survey.js';
import type { Input } from './io/input.js';
import { report } from './io/terminal.js';

export interface Headers {
  info: Info;
  /** Of a TIFF: each page, or why it cannot be read. */
  pages?: (Info | StillcodecError)[];
}

async function surveyTiff(source: TiledSource, page?: number): Promise<Headers> {
  const file = new FileBytes(
    new RangeLoader(await localReader(source, {}), {}),
    DEFAULT_LIMITS.maxMemory,
  );
  const survey = new TiffSurvey(file, { page });
  try {
    const { info, fault } = await survey.read();
    if (fault) report(`warning: ${fault.message}`);
    const pages = [];
    for (let each = 0; each < (info.pages ?? 0); each++) {
      pages.push(
        await survey.describe(each).catch((error: unknown) => {
          if (error instanceof StillcodecError) return error;
          throw error;
        }),
      );
    }
    return { info, pages };
  } finally {
    survey.close();
  }
}

export async function readHeaders(path: string, input: Input, page?: number): Promise<Headers> {
  await input.fill(SIGNATURE_BYTES);
  if (!isTiff(input.pending)) return { info: await probe(input.chunks(), { page }) };
  if (path === '-' || !(await stat(path)).isFile()) return surveyTiff(await input.take(), page);
  const handle = await open(path);
  return surveyTiff(handle, page).finally(() => handle.close());
}
