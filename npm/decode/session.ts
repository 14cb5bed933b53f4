// One decode: the C++ decoder, its output and the end of its life.
import { PROGRESS, STAGES } from '../enums.js';
import { badArgument, StillcodecError, toError, type Problem, type Warning } from '../error.js';
import type { Image, Update } from '../image.js';
import type { Info } from '../info.js';
import type { Instance } from '../wasm/module.js';
import { decoderModule, FAILED } from './binding.js';
import type { DecoderExports, Handle } from './binding.js';
import { colorModule, Converter, type Conversion } from './color.js';
import { lookOf } from './look.js';
import { toRawOptions, type CheckedOptions } from './options.js';
import { Output } from './output.js';
import { Report } from './report.js';

// A large chunk enters the heap in slices, so that working memory does not follow the file's size.
export const SLICE_BYTES = 2 ** 18;

/** For a tile, whose Info is that of its file. */
export type Pixels = Omit<Image, 'info' | 'look'> & { conversion?: Conversion };

/** For tests and the benchmark. */
export const gauges = { openDecoders: 0, lastPeakMemory: 0 };

// Made outside the session, so that it holds no reference to it.
function closerOf(wasm: DecoderExports, state: { decoder: Handle }, converter?: Converter) {
  return () => {
    if (state.decoder === 0) return;
    gauges.openDecoders--;
    gauges.lastPeakMemory = wasm.close(state.decoder);
    state.decoder = 0;
    converter?.close();
    decoderModule.trim();
  };
}

/** Loads what a Session with these options needs. Undefined if there is nothing to wait for. */
export function loadModules(options: CheckedOptions): Promise<unknown> | undefined {
  const modules = options.convertTo ? [decoderModule, colorModule] : [decoderModule];
  if (modules.every(({ loaded }) => loaded)) return undefined;
  return Promise.all(modules.map((module) => module.load()));
}

export class Session {
  /** Whether the end of the image has been reached. */
  done = false;
  /** Frees the C++ decoder. It holds no reference to the session, so it can outlive it. */
  readonly close: () => void;
  private readonly state: { decoder: Handle };
  private error?: StillcodecError;
  private readonly instance: Instance<unknown>;
  private readonly output: Output;
  private readonly converter?: Converter;
  private readonly wasm: DecoderExports;
  private readonly report: Report;
  private bytesFed = 0;
  private bytesRead = 0;

  constructor(
    private readonly options: CheckedOptions,
    headersOnly = false,
  ) {
    options.signal?.throwIfAborted();
    const instance = (this.instance = decoderModule.get());
    this.output = new Output(instance, options.into);
    this.wasm = instance.exports;
    this.report = new Report(this.wasm);
    const raw = toRawOptions(options, headersOnly);
    if (options.convertTo && !headersOnly) {
      raw.converter = this.converter = new Converter(instance, options.convertTo);
    }
    const decoder = this.wasm.open(raw, this.output);
    if (!decoder) throw new StillcodecError('limit', 'the system is out of memory');
    gauges.openDecoders++;
    this.state = { decoder };
    this.close = closerOf(this.wasm, this.state, this.converter);

    const status = options.tables && this.wasm.readTables(decoder, options.tables);
    if (status) this.fail({ ...status, message: `in tables: ${status.message}` });
  }

  /** Adds one slice to the input. */
  feed(slice: Uint8Array): void {
    const address = this.wasm.extendInput(this.decoder, slice.length);
    if (address === 0) this.fail();
    this.instance.heap.set(slice, address);
    this.bytesFed += slice.length;
  }

  closeInput(): void {
    this.wasm.closeInput(this.decoder);
  }

  /** Decodes to the end of a stage, and returns true, or as far as the input goes. */
  advance(): boolean {
    const progress = this.wasm.advance(this.decoder);
    if (progress === FAILED) this.fail();
    this.done = PROGRESS[progress] === 'finished';
    return PROGRESS[progress] === 'stage-done';
  }

  push(chunk: Uint8Array): void {
    this.ensureOpen();
    for (let start = 0; start < chunk.length && !this.done; start += SLICE_BYTES) {
      this.feed(chunk.length > SLICE_BYTES ? chunk.subarray(start, start + SLICE_BYTES) : chunk);
      while (this.advance());
    }
  }

  /** Decodes what is left of the input. */
  drain(): void {
    this.closeInput();
    while (this.advance());
  }

  /** The finished image, after drain(). */
  image(): Image {
    this.render();
    return this.withInfo(this.snapshot());
  }

  pixels(): Pixels {
    this.render();
    return Object.assign(this.snapshot(), { conversion: this.converter?.outcome });
  }

  /** Renders. Between milestones, a picture that has not changed gives no update. */
  update(milestone?: 'stage' | 'end'): Update | undefined {
    this.render();
    const dirty = this.output.takeDirty();
    if (milestone !== 'end' && (!this.output.picture || (!milestone && dirty.width === 0))) {
      return undefined;
    }
    const progress = this.progress(milestone === 'stage');
    return { image: this.withInfo(this.snapshot()), dirty, ...progress, done: this.done };
  }

  /** How far the file has been decoded. It renders nothing. */
  progress(endsStage: boolean): Pick<Update, 'stage' | 'bytesRead'> {
    const { decoder } = this;
    // At the end of a stage or of the image, the rest of the chunk is not part of the picture.
    const position = endsStage || this.done ? this.wasm.bytesConsumed(decoder) : this.bytesFed;
    this.bytesRead = Math.max(this.bytesRead, position);
    const stage = {
      kind: STAGES[this.wasm.stageKind(decoder)],
      index: this.wasm.stageIndex(decoder),
    };
    return { stage, bytesRead: this.bytesRead };
  }

  info(): Info {
    return this.report.info(this.decoder);
  }

  private get decoder(): Handle {
    return this.ensureOpen();
  }

  private ensureOpen(): Handle {
    const { decoder } = this.state;
    if (this.error) throw this.error;
    this.options.signal?.throwIfAborted();
    if (!decoder) throw badArgument('the decoder is closed');
    return decoder;
  }

  private render(): void {
    if (this.wasm.render(this.decoder) === FAILED) this.fail();
  }

  private withInfo(pixels: Pixels): Image {
    const info = this.info();
    return Object.assign(pixels, {
      info,
      look: lookOf(info, this.options, this.converter?.outcome),
    });
  }

  private snapshot(): Pixels {
    const { picture } = this.output;
    if (!picture) {
      this.fail({ code: 'malformed', message: 'the input has no picture', offset: this.bytesFed });
    }
    const samples = picture.toImage((this.options.output ?? 'rgba') === 'rgba');
    return Object.assign(samples, { warnings: this.report.warnings(this.decoder) });
  }

  private fail(
    status: (Problem & Partial<Warning>) | undefined = this.wasm.error(this.decoder),
  ): never {
    const { code, message } = this.output.failure ?? (status as Problem);
    const pixelsLost = this.options.strict ? status?.pixelsLost : undefined;
    this.error = toError({ code, message, offset: status?.offset, pixelsLost });
    this.close();
    throw this.error;
  }
}
