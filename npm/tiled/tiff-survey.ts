// The script's half of bindings/tiff/survey.cpp: it fetches whatever the C++ survey asks for.
import type { RawInfo } from '../decode/binding.js';
import { releaseWith } from '../decode/cleanup.js';
import { Report } from '../decode/report.js';
import { badArgument, StillcodecError, toError, type Problem, type Status } from '../error.js';
import type { Info } from '../info.js';
import type { Size } from '../options/rect.js';
import type { RawEntry } from '../spiff/entry.js';
import { tiffModule } from '../tiff/module.js';
import type { FileBytes } from './file-bytes.js';
import type { OpenTiledOptions } from './options.js';

// Tables of offsets are fetched in aligned blocks, which reads of nearby tiles then share.
const TABLE_BLOCK = 2 ** 13;

interface Range {
  offset: number;
  length: number;
}

interface Answer {
  failure: Status;
  /** The call must be made again once these bytes have been added. */
  wanted?: Range & { readAhead: number };
}

export interface StoredLevel extends Size {
  /** Of a strip or tile. */
  chunkWidth: number;
  chunkHeight: number;
  planes: number;
  /** The start of an excerpt. See src/tiff/decode/excerpt.h. */
  head: Uint8Array;
}

interface Findings {
  levels: StoredLevel[];
  metadata: (RawEntry & { kind: number })[];
}

export interface ChunkPlace extends Range {
  /** An index into CHUNK_STATES. */
  state: number;
}

interface SurveyExports {
  openSurvey(options: OpenTiledOptions): number;
  closeSurvey(survey: number): void;
  addToSurvey(survey: number, offset: number, bytes: Uint8Array, isEnd: boolean): Status;
  readSurvey(survey: number, into: Findings): Answer & Findings & { info: RawInfo; fault: Status };
  describePage(survey: number, page: number): Answer & { info: RawInfo };
  locateChunk(survey: number, level: number, index: number): Answer & ChunkPlace;
}

function infoOf(raw: RawInfo, items: Findings['metadata'] = []): Info {
  const metadata = (_: number, index: number) => items[index];
  return new Report({ info: () => raw, metadata, _metadata_count: () => items.length }).info(0);
}

function closerOf(wasm: SurveyExports, state: { survey: number }) {
  return () => {
    wasm.closeSurvey(state.survey);
    state.survey = 0;
  };
}

export class TiffSurvey {
  readonly close: () => void;
  private readonly wasm = tiffModule.get().exports as unknown as SurveyExports;
  private readonly state: { survey: number };

  constructor(
    private readonly file: FileBytes,
    options: OpenTiledOptions,
  ) {
    this.state = { survey: this.wasm.openSurvey(options) };
    if (!this.state.survey) throw new StillcodecError('limit', 'the system is out of memory');
    this.close = releaseWith(this, undefined, closerOf(this.wasm, this.state));
  }

  /** `fault` is why the chain of directories has ended early. */
  async read(
    signal?: AbortSignal,
  ): Promise<{ info: Info; levels: StoredLevel[]; fault?: Problem }> {
    this.add(0, this.file.head, false);
    const ask = () => this.wasm.readSurvey(this.survey, { levels: [], metadata: [] });
    const { info, metadata, levels, fault } = await this.insist(ask, signal);
    return { info: infoOf(info, metadata), levels, fault };
  }

  /** After read(): any page, without its copies and metadata. */
  async describe(page: number): Promise<Info> {
    return infoOf((await this.insist(() => this.wasm.describePage(this.survey, page))).info);
  }

  async locate(level: number, index: number, signal?: AbortSignal): Promise<ChunkPlace> {
    for (;;) {
      const { wanted, ...place } = this.wasm.locateChunk(this.survey, level, index);
      if (!wanted) return place;
      const start = wanted.offset - (wanted.offset % TABLE_BLOCK);
      // An entry may lie across the end of a block.
      await this.fetch(start, start + TABLE_BLOCK + 8, signal);
    }
  }

  private get survey(): number {
    if (!this.state.survey) throw badArgument('the tiled image is closed');
    return this.state.survey;
  }

  private async insist<T extends Answer>(ask: () => T, signal?: AbortSignal): Promise<T> {
    let answer;
    while ((answer = ask()).wanted) {
      const { offset, length, readAhead } = answer.wanted;
      await this.fetch(offset, offset + Math.max(length, readAhead), signal);
    }
    if (answer.failure) throw toError(answer.failure);
    return answer;
  }

  private async fetch(start: number, end: number, signal?: AbortSignal): Promise<void> {
    const bytes = await this.file.read(start, end, signal);
    this.add(start, bytes, bytes.length < end - start);
  }

  private add(offset: number, bytes: Uint8Array, isEnd: boolean): void {
    const failure = this.wasm.addToSurvey(this.survey, offset, bytes, isEnd);
    if (failure) throw toError(failure);
  }
}
