// Finding and compiling one .wasm file, once.
import { readLocal, relocate } from '#platform';
import { asBytes, kindOf } from '../bytes.js';
import { badArgument, StillcodecError } from '../error.js';
import { reject } from '../options/checks.js';

// A module whose one function returns a v128.
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];

const ADVICE =
  "If a bundler has left it behind, add /inline to each import, as in 'stillcodec/inline' or " +
  "'stillcodec/web/inline'. Or pass its location to init()";

function requireSimd(): void {
  if (typeof WebAssembly === 'object' && WebAssembly.validate(new Uint8Array(SIMD_PROBE))) return;
  throw new StillcodecError(
    'unsupported',
    'stillcodec needs WebAssembly with SIMD128, which this runtime lacks or has turned off',
  );
}

const isCompiled = (source: unknown): source is Compiled => kindOf(source) === 'WebAssembly.Module';

function bytesOrUrl(source: unknown): BufferSource | string {
  if (typeof source === 'string' || kindOf(source) === 'URL') {
    return (readLocal(String(source)) ?? String(source)) as BufferSource | string;
  }
  const expected = 'a URL, a Response, bytes or a WebAssembly.Module';
  return (asBytes(source) ?? reject('wasm', expected, source)) as BufferSource;
}

async function compile(source: unknown): Promise<WebAssembly.Module> {
  if (isCompiled(source)) return source;
  const found = kindOf(source) === 'Response' ? (source as Response) : bytesOrUrl(source);
  // A file was read at once, and handing it to another thread would take longer than this.
  if (typeof source === 'string' && found !== source) {
    return new WebAssembly.Module(found as BufferSource);
  }
  const response = typeof found === 'string' ? await fetch(found) : found;
  if (!('status' in response)) return WebAssembly.compile(response);
  if (!response.ok) throw new Error(`HTTP ${response.status} from ${response.url}`);
  // Streaming lets a browser cache the machine code, but it insists on the media type.
  return response.headers.get('content-type') === 'application/wasm' &&
    'compileStreaming' in WebAssembly
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}

/** A WebAssembly.Module. That name would need the DOM library in every project that imports these types. */
export type Compiled = object;

export class Binary {
  private compiled?: WebAssembly.Module;
  private pending?: Promise<void>;

  constructor(
    readonly name: string,
    private readonly locate: () => string | object,
  ) {}

  get loaded(): boolean {
    return this.compiled !== undefined;
  }

  /** Compiles `source`, or else the packaged file. After a failure it can be tried again. */
  async load(source?: unknown): Promise<void> {
    if (this.compiled) return;
    if (isCompiled(source)) {
      this.compiled = source;
    } else if (source !== undefined || !this.pending) {
      requireSimd();
      this.pending = this.compileFrom(source).finally(() => (this.pending = undefined));
    }
    if (!this.compiled) await this.pending;
  }

  /** The compiled module, at once. Only a binary that has to be fetched needs load() first. */
  get(): Compiled {
    if (this.compiled) return this.compiled;
    requireSimd();
    try {
      const location = this.locate();
      if (isCompiled(location)) return (this.compiled = location);
      const found = bytesOrUrl(location);
      if (typeof found !== 'string') return (this.compiled = new WebAssembly.Module(found));
    } catch (error) {
      throw this.failure(error);
    }
    const call = this.name === 'decoder' ? 'init()' : `init({ ${this.name}: true })`;
    const subject = { color: 'colour module', tiff: 'TIFF module' }[this.name] ?? this.name;
    throw badArgument(`the ${subject} is not loaded yet: await ${call} before a synchronous call`);
  }

  /** Explains why the binary could not be used, and forgets it. */
  failure(cause: unknown): StillcodecError {
    this.compiled = undefined;
    if (cause instanceof StillcodecError) return cause;
    const reason = (cause as Partial<Error> | undefined)?.message ?? String(cause);
    const message = `cannot load ${this.name}.wasm (${reason}). ${ADVICE}`;
    return new StillcodecError('unsupported', message, undefined, { cause });
  }

  private findPackaged(): unknown {
    const location = this.locate();
    return typeof location === 'string' ? relocate(location, `${this.name}.wasm`) : location;
  }

  private async compileFrom(source: unknown): Promise<void> {
    try {
      const compiled = await compile(source ?? (await this.findPackaged()));
      this.compiled ??= compiled;
    } catch (error) {
      if (!this.compiled) throw this.failure(error);
    }
  }
}
