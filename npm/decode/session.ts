// One decode: the C++ decoder, its output and the end of its life.
import { inflater } from '#platform';
import { concat } from '../concat.js';
import { PROGRESS, STAGES } from '../enums.js';
import { badArgument, StillcodecError, toError, type Problem, type Warning } from '../error.js';
import type { Image, Update } from '../image.js';
import type { Info } from '../info.js';
import type { Feed, Steps } from '../pacing.js';
import { isTiff, isTiffLoaded, loadTiff, SIGNATURE_BYTES, tiffModule } from '../tiff/module.js';
import type { Instance, WasmModule } from '../wasm/module.js';
import { decoderModule, FAILED } from './binding.js';
import type { DecoderExports, Handle } from './binding.js';
import { colorModule, Converter, type Conversion } from './color.js';
import { lookOf } from './look.js';
import { toRawExtras, toRawSettings, type CheckedOptions, type Purpose } from './options.js';
import { Output } from './output.js';
import { Report } from './report.js';

// A large chunk enters the heap in slices, so that working memory does not follow the file's size.
export const SLICE_BYTES = 2 ** 18;
// Even in a blank picture, this many are only a few milliseconds of work.
const STEP_BYTES = 2 ** 12;

/** For a tile, whose Info is that of its file. */
export type Pixels = Omit<Image, 'info' | 'look'> & { conversion?: Conversion };

/** For tests and the benchmark. */
export const gauges = { openDecoders: 0, lastPeakMemory: 0 };

/** A C++ decoder, and what it is joined to. */
interface Engine {
  /** 0 once it is closed. */
  decoder: Handle;
  module: WasmModule<DecoderExports>;
  instance: Instance<DecoderExports>;
  output: Output;
  report: Report;
  converter?: Converter;
}

function closeEngine(engine: Engine): void {
  if (engine.decoder === 0) return;
  gauges.openDecoders--;
  gauges.lastPeakMemory = engine.instance.exports._close_decoder(engine.decoder);
  engine.decoder = 0;
  engine.converter?.close();
  engine.module.trim();
}

// Made outside the session, so that it holds no reference to it.
const closerOf = (engine: Engine) => () => closeEngine(engine);

const needsTiff = ({ format }: CheckedOptions, start?: Uint8Array) =>
  !format && !!start && isTiff(start);

/**
 * Loads what a Session with these options needs, for a file that begins with `start`. Undefined if
 * there is nothing to wait for.
 */
export function loadModules(
  options: CheckedOptions,
  start?: Uint8Array,
): Promise<unknown> | undefined {
  const loads = [];
  if (needsTiff(options, start)) {
    if (!isTiffLoaded()) loads.push(loadTiff());
  } else if (!decoderModule.loaded) {
    loads.push(decoderModule.load());
  }
  if (options.convertTo && !colorModule.loaded) loads.push(colorModule.load());
  return loads.length > 0 ? Promise.all(loads) : undefined;
}

export class Session {
  /** Whether the end of the image has been reached. */
  done = false;
  /** Frees the C++ decoder. It holds no reference to the session, so it can outlive it. */
  readonly close: () => void;
  private readonly engine = { decoder: 0 } as Engine;
  private error?: StillcodecError;
  private readonly found: Warning[] = [];
  /** The bytes so far, while they are too few to tell which module the file needs. */
  private start?: Uint8Array;
  private bytesFed = 0;
  private bytesRead = 0;

  /** `file` is the whole input, if that is at hand. It is only looked at. */
  constructor(
    private readonly options: CheckedOptions,
    private readonly purpose: Purpose = 'pixels',
    file?: Uint8Array,
  ) {
    options.signal?.throwIfAborted();
    this.close = closerOf(this.engine);
    this.start = file ? undefined : new Uint8Array(0);
    this.open(needsTiff(options, file));
  }

  /** Call it before feeding a chunk, unless the TIFF module is known to be loaded or not needed. */
  loadFor(chunk: Uint8Array): Promise<unknown> | undefined {
    const start = this.startWith(chunk);
    return start && needsTiff(this.options, start) && !isTiffLoaded() ? loadTiff() : undefined;
  }

  /** Adds one slice to the input. */
  feed(slice: Uint8Array): void {
    if (this.start) this.chooseModule(slice);
    this.write(slice);
    this.bytesFed += slice.length;
  }

  closeInput(): void {
    this.wasm._close_input(this.decoder);
  }

  /** Decodes to the end of a stage, and returns true, or as far as the input goes. */
  advance(): boolean {
    const progress = this.wasm._advance(this.decoder);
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

  /** As push(), in short steps. */
  *pushInSteps(feed: Feed): Steps {
    for (let slice; !this.done && (slice = feed.take(STEP_BYTES));) {
      this.feed(slice);
      do yield;
      while (this.advance());
    }
  }

  /** As drain(), and it draws most of what image() would. */
  *drainInSteps(): Steps {
    this.closeInput();
    while (this.advance()) yield;
    while (this.wasm._render_part(this.decoder) > 0) yield;
  }

  /** The finished image, after drain(). */
  image(): Image {
    this.render();
    return this.withInfo(this.snapshot());
  }

  pixels(): Pixels {
    this.render();
    return Object.assign(this.snapshot(), { conversion: this.engine.converter?.outcome });
  }

  /** Renders. Between milestones, a picture that has not changed gives no update. */
  update(milestone?: 'stage' | 'end'): Update | undefined {
    this.render();
    const dirty = this.engine.output.takeDirty();
    if (milestone !== 'end' && (!this.engine.output.picture || (!milestone && dirty.width === 0))) {
      return undefined;
    }
    const progress = this.progress(milestone === 'stage');
    return { image: this.withInfo(this.snapshot()), dirty, ...progress, done: this.done };
  }

  /** How far the file has been decoded. It renders nothing. */
  progress(endsStage: boolean): Pick<Update, 'stage' | 'bytesRead'> {
    const { decoder } = this;
    // At the end of a stage or of the image, the rest of the chunk is not part of the picture.
    const position = endsStage || this.done ? this.wasm._bytes_consumed(decoder) : this.bytesFed;
    this.bytesRead = Math.max(this.bytesRead, position);
    const stage = {
      kind: STAGES[this.wasm._stage_kind(decoder)],
      index: this.wasm._stage_index(decoder),
    };
    return { stage, bytesRead: this.bytesRead };
  }

  info(): Info {
    return this.engine.report.info(this.decoder);
  }

  private open(forTiff: boolean): void {
    const { options, purpose } = this;
    if (forTiff) tiffModule.get().exports.setInflater(inflater.value);
    const module = forTiff ? tiffModule : decoderModule;
    const instance = module.get();
    const output = new Output(instance, options);
    const settings = toRawSettings(options, purpose);
    const extras = toRawExtras(options);
    const converter =
      options.convertTo && purpose === 'pixels'
        ? new Converter(instance, options.convertTo)
        : undefined;
    const decoder = instance.exports.open(
      output,
      converter ? { ...extras, converter } : extras,
      ...settings,
    );
    if (!decoder) throw new StillcodecError('limit', 'the system is out of memory');
    this.close();
    gauges.openDecoders++;
    const report = new Report(instance.exports);
    Object.assign(this.engine, { decoder, module, instance, output, report, converter });

    const status = options.tables && this.wasm.readTables(decoder, options.tables);
    if (status) this.fail({ ...status, message: `in tables: ${status.message}` });
  }

  private startWith(chunk: Uint8Array): Uint8Array | undefined {
    return this.start && concat([this.start, chunk.subarray(0, SIGNATURE_BYTES)]);
  }

  /** No decoder has done anything with so few bytes, so another can take over. */
  private chooseModule(slice: Uint8Array): void {
    this.ensureOpen();
    const start = this.startWith(slice) as Uint8Array;
    if (needsTiff(this.options, start)) {
      this.open(true);
      this.write(start.subarray(0, this.bytesFed));
    }
    this.start = start.length < SIGNATURE_BYTES ? start : undefined;
  }

  private write(bytes: Uint8Array): void {
    const address = this.wasm._extend_input(this.decoder, bytes.length);
    if (address === 0) this.fail();
    this.engine.instance.heap.set(bytes, address);
  }

  private get wasm(): DecoderExports {
    return this.engine.instance.exports;
  }

  private get decoder(): Handle {
    return this.ensureOpen();
  }

  private ensureOpen(): Handle {
    const { decoder } = this.engine;
    if (this.error) throw this.error;
    this.options.signal?.throwIfAborted();
    if (!decoder) throw badArgument('the decoder is closed');
    return decoder;
  }

  private render(): void {
    if (this.wasm._render(this.decoder) === FAILED) this.fail();
  }

  private withInfo(pixels: Pixels): Image {
    const info = this.info();
    return Object.assign(pixels, {
      info,
      look: lookOf(info, this.options, this.engine.converter?.outcome),
    });
  }

  private snapshot(): Pixels {
    const { picture } = this.engine.output;
    if (!picture) {
      this.fail({ code: 'malformed', message: 'the input has no picture', offset: this.bytesFed });
    }
    const samples = picture.toImage((this.options.output ?? 'rgba') === 'rgba');
    return Object.assign(samples, { warnings: this.warnings() });
  }

  private warnings(): Warning[] {
    const { decoder, found } = this;
    const count = this.wasm._warning_count(decoder);
    while (found.length < count) found.push(this.wasm.warning(decoder, found.length));
    return found.slice();
  }

  private fail(
    status: (Problem & Partial<Warning>) | undefined = this.wasm.error(this.decoder),
  ): never {
    const { code, message } = this.engine.output.failure ?? (status as Problem);
    const pixelsLost = this.options.strict ? status?.pixelsLost : undefined;
    this.error = toError({ code, message, offset: status?.offset, pixelsLost });
    this.close();
    throw this.error;
  }
}
