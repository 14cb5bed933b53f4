// What passes between a page and its workers. Every message belongs to one task.
import type { CheckedOptions, DecodeOptions } from '../npm/decode/options.js';
import type { Pixels } from '../npm/decode/session.js';
import type { Warning } from '../npm/error.js';
import type { Stage } from '../npm/image.js';
import type { Info } from '../npm/info.js';
import type { Rect, Size } from '../npm/options/rect.js';
import type { Failed } from '../npm/workers/failure.js';

/** The samples from `level - window / 2` to `level + window / 2` go from black to white. */
export interface Tone {
  window?: number;
  level?: number;
}

export interface PaintTask {
  options: DecodeOptions<'rgba' | 'native'>;
  tone: Tone;
  /** The canvas shows this many bytes of the file already, so coarser pictures are not sent. */
  shownBytes: number;
  /** False if nobody would see pixels, and only the events and warnings are wanted. */
  draws: boolean;
  isTiff: boolean;
}

export interface Chunk {
  bytes: Uint8Array;
  /** What comes after it: bytes that the page holds already, a wait for more, or the end. */
  next: 'bytes' | 'wait' | 'end';
}

export type Request =
  /** A compiled module, ahead of a task that needs it. */
  | { kind: 'decoder'; module: WebAssembly.Module }
  | { kind: 'color'; module: WebAssembly.Module }
  | { kind: 'tiff'; module: WebAssembly.Module }
  | { kind: 'decode'; bytes: Uint8Array; options: CheckedOptions }
  | { kind: 'paint'; task: PaintTask }
  | { kind: 'chunk'; chunk: Chunk }
  /** Answers 'patch'. */
  | { kind: 'painted' }
  | { kind: 'tone'; tone: Tone }
  | { kind: 'stop' };

/** How far the file had been read when a stage last changed the picture. */
export interface Mark {
  stage: Stage;
  bytesRead: number;
}

export interface Patch {
  /** It can change, if the file gives its size late. */
  canvas: Size;
  rect: Rect;
  pixels: ImageData['data'];
  marks: Mark[];
}

export type Reply =
  | { kind: 'image'; image: Pixels }
  /** Answers 'chunk'. */
  | { kind: 'fed'; wantsMore: boolean }
  | { kind: 'patch'; patch: Patch }
  | { kind: 'finished'; info: Info; warnings: Warning[] }
  | Failed;
