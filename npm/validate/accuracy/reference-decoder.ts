// The reference decoder of T.83 3.1.39, from coded frames to components: plain, and in double
// precision.
import {
  scaledStep,
  type CodedComponent,
  type CodedFrame,
  type CodedStream,
  type PlaneShape,
  type Point,
} from './frames.js';
import { clamp, referenceIdct, round } from './reference-dct.js';
import { blockOf, expand, generate, sampleAt, type Samples } from './samples.js';

/** One component of an image, or of a tile, after some of its frames. */
export interface Reconstruction {
  samples: Samples;
  /** The last frame, its component, and what that was added to. */
  frame: CodedFrame;
  coded: CodedComponent;
  prediction: Samples;
  /** The quantization table of the last DCT frame. */
  steps?: Uint16Array;
}

// Without the level shift.
function decodeComponent(coded: CodedComponent, lossless: boolean): Samples {
  const { width, height, values, unitsAcross } = coded;
  if (lossless) return generate(width, height, (x, y) => values[y * unitsAcross + x]);
  const samples = new Int32Array(values.length);
  for (let block = 0; block < values.length / 64; block++) {
    const dequantized = blockOf((k) =>
      Math.trunc((values[64 * block + k] * scaledStep(coded, block, k)) / 16),
    );
    samples.set(referenceIdct(dequantized).map(round), 64 * block);
  }
  return generate(width, height, (x, y) => {
    return samples[64 * ((y >> 3) * unitsAcross + (x >> 3)) + 8 * (y & 7) + (x & 7)];
  });
}

/** A position in the fullest component, in the samples of this one. */
function inComponent({ x, y }: Point, { sampling }: CodedComponent, frame: CodedFrame): Point {
  const most = (axis: keyof Point) =>
    Math.max(...frame.components.map((each) => each.sampling[axis]));
  return { x: Math.ceil((x * sampling.x) / most('x')), y: Math.ceil((y * sampling.y) / most('y')) };
}

// A frame that refines a region does not give its stage's size. That is the image's, halved until
// the component fits its reference.
function stageSize(plane: PlaneShape, planes: PlaneShape[], reference: Samples): number[] {
  return (
    [
      ['width', 'x'],
      ['height', 'y'],
    ] as const
  ).map(([side, axis]) => {
    const most = Math.max(...planes.map(({ sampling }) => sampling[axis]));
    const own = (length: number) => Math.ceil((length * plane.sampling[axis]) / most);
    let length = Math.max(...planes.map((each) => each[side]));
    while (own(length) > reference[side]) length = Math.ceil(length / 2);
    return own(length);
  });
}

function applyFrame(
  stageOf: (reference: Samples) => number[],
  frame: CodedFrame,
  coded: CodedComponent,
  earlier?: Reconstruction,
): Reconstruction {
  const level = frame.lossless ? 0 : 2 ** (frame.precision - 1);
  const prediction =
    earlier && frame.differential
      ? expand(earlier.samples, frame.expansion.x, frame.expansion.y)
      : generate(1, 1, () => level);
  const added = decodeComponent(coded, frame.lossless);
  const corner = inComponent(frame.refinedAt ?? { x: 0, y: 0 }, coded, frame);
  const [width, height] = frame.refinedAt ? stageOf(prediction) : [coded.width, coded.height];
  const samples = generate(width, height, (x, y) => {
    const [u, v] = [x - corner.x, y - corner.y];
    const inside = u >= 0 && v >= 0 && u < added.width && v < added.height;
    const sum = sampleAt(prediction, x, y) + (inside ? sampleAt(added, u, v) : 0);
    return frame.lossless ? sum & 0xffff : clamp(sum, 0, 2 ** frame.precision - 1);
  });
  return { samples, frame, coded, prediction, steps: coded.steps ?? earlier?.steps };
}

// Later tiles cover earlier ones. T.84 leaves open how a tile is enlarged: here samples repeat.
function compose({ width, height }: PlaneShape, tiles: Reconstruction[]): Reconstruction {
  const data = new Int32Array(width * height);
  for (const { samples, frame, coded } of tiles) {
    const scale = frame.tileScale ?? { x: 1, y: 1 };
    const { x: left, y: top } = inComponent(frame.tileAt ?? { x: 0, y: 0 }, coded, frame);
    for (let y = top; y < Math.min(height, top + samples.height * scale.y); y++) {
      for (let x = left; x < Math.min(width, left + samples.width * scale.x); x++) {
        const [u, v] = [Math.floor((x - left) / scale.x), Math.floor((y - top) / scale.y)];
        data[y * width + x] = sampleAt(samples, u, v);
      }
    }
  }
  return { ...tiles[tiles.length - 1], samples: { width, height, data } };
}

/** Each component of a valid stream. */
export function reconstruct({ planes, frames }: CodedStream): Reconstruction[] {
  return planes.map((plane) => {
    const tiles: Reconstruction[] = [];
    const stageOf = (reference: Samples) => stageSize(plane, planes, reference);
    for (const frame of frames) {
      const coded = frame.components.find(({ id }) => id === plane.id);
      if (coded) {
        tiles.push(applyFrame(stageOf, frame, coded, frame.differential ? tiles.pop() : undefined));
      }
    }
    return compose(plane, tiles);
  });
}
