// Sharing a tiled encode between threads. Others code the full size, a row of tiles at a time, and
// the file is the one that a single thread writes.
import { encoderModule, type Encoded } from './binding.js';
import { checkRowShape, rowBytes, type Layout, type Shape } from './input.js';
import { DEFAULT_TILE_SIZE, toSize } from './jpeg/options.js';
import { planJob } from './job.js';
import { checkOptions, type EncodeOptions } from './options.js';
import { inSession, type Job } from './session.js';
import { Spool } from './spool.js';
import { encodeStream, runStream, type Delegate, type Rows } from './stream.js';

export interface TileRow {
  bytes: Encoded;
  /** Of each tile in `bytes`. */
  lengths: number[];
}

/** It may transfer `pixels`. */
export type TileRowCoder = (top: number, pixels: Encoded) => Promise<TileRow>;

function planShare(layout: Layout, options: EncodeOptions, share: object): Job {
  const job = planJob(layout, options);
  const jpeg = job.raw.jpeg as { tiling: object };
  jpeg.tiling = { ...jpeg.tiling, ...share };
  job.raw.spooled = true;
  return job;
}

/** `shape` and `options` are those of the whole picture, and `pixels` are its rows from `top` on. */
export async function encodeTileRow(
  shape: Shape,
  top: number,
  pixels: Uint8Array,
  options: EncodeOptions,
): Promise<TileRow> {
  await encoderModule.load();
  const share = { pyramidal: false, levels: 0, top };
  return inSession(planShare(checkRowShape(shape), checkOptions(options), share), (session) => {
    session.start();
    session.take(); // The header.
    session.write(pixels);
    const lengths = session
      .fileOrder()
      .slice(1)
      .map(({ length }) => length);
    return { bytes: session.take(), lengths: lengths.filter((length) => length > 0) };
  });
}

class RowDelegate implements Delegate {
  readonly spool = new Spool();
  private readonly pending: Promise<TileRow>[] = [];
  private readonly lengths: number[] = [];
  private band?: Encoded;
  private filled = 0;
  private top = 0;

  constructor(
    private readonly layout: Layout,
    private readonly tileHeight: number,
    private readonly codeRow: TileRowCoder,
    private readonly inFlight: number,
  ) {}

  async write(pixels: Uint8Array): Promise<void> {
    for (let start = 0; start < pixels.length;) {
      const height = Math.min(this.tileHeight, this.layout.height - this.top);
      const band = (this.band ??= new Uint8Array(height * rowBytes(this.layout)));
      const part = pixels.subarray(start, start + band.length - this.filled);
      band.set(part, this.filled);
      start += part.length;
      this.filled += part.length;
      if (this.filled < band.length) return;

      await this.collect(this.inFlight - 1);
      const row = this.codeRow(this.top, band);
      row.catch(() => undefined); // It is awaited later, unless the encode has failed by then.
      this.pending.push(row);
      [this.band, this.filled, this.top] = [undefined, 0, this.top + height];
    }
  }

  async end(): Promise<number[]> {
    await this.collect(0);
    return this.lengths;
  }

  private async collect(leaving: number): Promise<void> {
    for (const row of this.pending.splice(0, this.pending.length - leaving)) {
      const { bytes, lengths } = await row;
      for (const length of lengths) this.lengths.push(length);
      await this.spool.append(bytes);
    }
  }
}

/** As encodeStream(), with up to `inFlight` calls of `codeRow` under way at once. */
export function encodeStreamWith(
  shape: Shape,
  rows: Rows,
  options: EncodeOptions,
  codeRow: TileRowCoder,
  inFlight: number,
): AsyncGenerator<Encoded, void, undefined> {
  const { tiling, maxBytes, spiff, container } = checkOptions(options);
  const tileHeight = toSize(tiling?.tileSize ?? DEFAULT_TILE_SIZE).height;
  const layout = checkRowShape(shape);
  // These need the whole stream in one place.
  const held =
    container === 'tiff' ||
    maxBytes !== undefined ||
    Boolean(spiff?.profile) ||
    spiff?.entries?.some(({ type }) => type === 'scan-index');
  if (!tiling || held || layout.height <= tileHeight) return encodeStream(shape, rows, options);
  return runStream(rows, () => ({
    job: planShare(layout, checkOptions(options), { omitFullSize: true }),
    delegate: new RowDelegate(layout, tileHeight, codeRow, Math.max(inFlight, 1)),
  }));
}
