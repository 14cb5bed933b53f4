// Tiled files put together byte by byte from cjpeg's frames, with djpeg's pixels for each tile.
import { cjpeg, djpeg } from '../../support/libjpeg.js';
import { makePicture } from '../../support/pictures.js';
import { split } from '../../support/segments.js';
import { segment, u32 } from '../jpeg/streams.js';

/** The segments of a one-scan file, by marker. That of SOS has the data too. */
function partsOf(file) {
  const parts = { 0xdb: [], 0xc4: [], 0xc0: [], 0xda: [] };
  for (const { marker, bytes } of split(file)) parts[marker]?.push(bytes);
  return parts;
}

/** `levels` are { scale, tile: [width, height] }, from the coarsest on. */
export function makeTiles(width, height, levels, qualityOf = () => 75) {
  const tiles = [];
  levels.forEach(({ scale, tile: [across, down] }, place) => {
    const size = [Math.ceil(width / scale), Math.ceil(height / scale)];
    for (let y = 0; y < size[1]; y += down) {
      for (let x = 0; x < size[0]; x += across) {
        const sides = [Math.min(across, size[0] - x), Math.min(down, size[1] - y)];
        const picture = makePicture(...sides, { seed: tiles.length });
        const quality = qualityOf(tiles.length);
        const file = cjpeg(picture, '-quality', quality);
        const grid = [levels.length - 1 - place, x / across, y / down];
        tiles.push({ scale, x, y, grid, quality, parts: partsOf(file), pixels: djpeg(file).data });
      }
    }
  });
  return tiles;
}

function spiffPrefix(width, height, entry) {
  const header = [...Buffer.from('SPIFF\0'), 1, 0, 0, 3, ...u32(height), ...u32(width), 3, 8, 5];
  return Buffer.concat([
    Buffer.from([0xff, 0xd8]),
    segment(0xe8, [...header, 0, ...u32(1), ...u32(1)]),
    segment(0xe8, [...u32(14), ...entry]),
    Buffer.from([0xff, 0xe8, 0, 8, ...u32(1)]),
  ]);
}

/**
 * `tables`: 'shared' before DTI, in 'each' tile, or 'lazy': only in a tile that changes them.
 * `index`: 'direct' or 'indirect'. `lie` may change its offsets.
 */
export function assemble(width, height, tiles, options = {}) {
  const { tables = 'shared', fullOffsets = false, index, lie = (offsets) => offsets } = options;
  const tablesOf = ({ parts }) => [...parts[0xdb], ...parts[0xc4]];
  const pyramidal = tiles.some(({ scale }) => scale > 1);
  const head = Buffer.concat([
    Buffer.from([0xff, 0xd8]),
    segment(0xf0, [1, 0, 0, pyramidal ? 0x40 : 0x20]),
    ...(tables === 'shared' ? tablesOf(tiles[0]) : []),
    segment(0xf1, [Number(pyramidal), 0, 1, 0, 1, ...u32(height), ...u32(width)]),
  ]);
  const coded = tiles.map((tile, number) => {
    const { scale, x, y, parts } = tile;
    const unit = fullOffsets ? scale : 1;
    const changes = tile.quality !== tiles[number - 1]?.quality;
    return Buffer.concat([
      segment(0xf2, [scale, scale, y * unit, x * unit].flatMap(u32)),
      ...(tables === 'each' || (tables === 'lazy' && changes) ? tablesOf(tile) : []),
      ...parts[0xc0],
      ...parts[0xda],
    ]);
  });
  const stream = Buffer.concat([head, ...coded, Buffer.from([0xff, 0xd9])]);
  if (!index) return stream;

  const count = lie(coded.map(() => 0)).length;
  const direct = index === 'direct';
  const start = spiffPrefix(width, height, Array(8 + (direct ? 4 * count : 0)).fill(0)).length;
  let next = start + head.length;
  const list = lie(coded.map(({ length }) => (next += length) - length)).flatMap(u32);
  const entry = [
    ...u32(direct ? 0 : start + stream.length),
    ...u32(count),
    ...(direct ? list : []),
  ];
  return Buffer.concat([
    spiffPrefix(width, height, entry),
    stream,
    Buffer.from(direct ? [] : list),
  ]);
}
