// The text of PBM, PGM, PPM and PAM files: their headers, and the samples of the plain kinds.
import type { Input } from '../io/input.js';

export interface PnmHeader {
  /** The digit after the P. */
  kind: number;
  width: number;
  height: number;
  channels: number;
  maxval: number;
  /** The last channel is alpha. */
  alpha: boolean;
}

// Editors on Windows put a byte-order mark before plain files.
const MAGIC = /^(?:\xef\xbb\xbf)?P([1-7])(?=[\s#])/;
const [LF, CR, SPACE, HASH, ZERO] = Buffer.from('\n\r #0');

export const isPnm = (start: Buffer) => MAGIC.test(start.toString('latin1', 0, 6));

export const endsEarly = () => new Error('the PNM file ends before its last pixel');

/** Decimal numbers between white space and comments. */
export class NumberReader {
  /** Whether a line has ended in CR LF. */
  sawCrLf = false;
  private previous = 0;
  private value = -1;
  private inComment = false;

  constructor(private readonly input: Input) {}

  /** Stops just after the character that ends the last number. PBM's digits need none. */
  async read(count: number, singleDigits = false): Promise<Uint32Array> {
    const numbers = new Uint32Array(count);
    let filled = 0;
    while (filled < count && (await this.input.fill())) {
      filled = this.parsePending(numbers, filled, singleDigits);
    }
    if (filled === count - 1 && this.value >= 0) numbers[filled++] = this.value;
    if (filled < count) throw endsEarly();
    this.value = -1;
    return numbers;
  }

  get endedAtCr(): boolean {
    return this.previous === CR;
  }

  private parsePending(numbers: Uint32Array, filled: number, singleDigits: boolean): number {
    const { pending } = this.input;
    let at = 0;
    while (at < pending.length && filled < numbers.length) {
      const byte = pending[at++];
      this.sawCrLf ||= byte === LF && this.previous === CR;
      this.previous = byte;
      this.inComment = byte === HASH || (this.inComment && byte !== LF && byte !== CR);
      if (this.inComment) continue;

      const isDigit = byte >= ZERO && byte <= ZERO + 9;
      if (isDigit) {
        this.value = Math.min(Math.max(this.value, 0) * 10 + byte - ZERO, 0xffffffff);
      } else if (byte > SPACE) {
        throw new Error(`the PNM file has "${String.fromCharCode(byte)}" in place of a number`);
      }
      if (this.value >= 0 && (singleDigits || !isDigit)) {
        numbers[filled++] = this.value;
        this.value = -1;
      }
    }
    this.input.pending = pending.subarray(at);
    return filled;
  }
}

async function readPamHeader(input: Input): Promise<PnmHeader> {
  await input.fill(1 << 16);
  const text = /^[^]*?\nENDHDR\r?\n/.exec(input.pending.toString('latin1', 0, 1 << 16))?.[0];
  if (!text) throw new Error('the PAM header has no ENDHDR');
  await input.take(text.length);
  const [width, height, channels, maxval] = ['WIDTH', 'HEIGHT', 'DEPTH', 'MAXVAL'].map((name) =>
    Number(new RegExp(`^\\s*${name}\\s+(\\d+)`, 'm').exec(text)?.[1] ?? 0),
  );
  const alpha = channels > 1 && /^\s*TUPLTYPE.*_ALPHA/m.test(text);
  return { kind: 7, width, height, channels, maxval, alpha };
}

async function readClassicHeader(input: Input, kind: number): Promise<PnmHeader> {
  const reader = new NumberReader(input);
  const [width, height, maxval = 1] = await reader.read(kind % 3 === 1 ? 2 : 3);
  // One character ends the header, so this LF would be a sample, were it not for the earlier lines.
  if (reader.sawCrLf && reader.endedAtCr && (await input.fill()) && input.pending[0] === LF) {
    await input.take(1);
  }
  return { kind, width, height, channels: kind % 3 === 0 ? 3 : 1, maxval, alpha: false };
}

/** Follows isPnm(). */
export async function readPnmHeader(input: Input): Promise<PnmHeader> {
  const [magic, digit] = MAGIC.exec(input.pending.toString('latin1', 0, 6)) ?? [''];
  await input.take(magic.length);
  const header = await (digit === '7' ? readPamHeader(input) : readClassicHeader(input, +digit));
  const ranges = { width: 2 ** 28, height: 2 ** 31, channels: 255, maxval: 65535 };
  for (const [name, max] of Object.entries(ranges)) {
    const value = header[name as keyof typeof ranges];
    if (value < 1 || value > max) throw new Error(`the PNM ${name} is ${value}, not 1 to ${max}`);
  }
  return header;
}
