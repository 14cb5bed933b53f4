// What a photo's metadata says of how it was taken.
import type { Info } from '../index.js';
import { perform } from '../wasm/tools.js';

export interface Shot {
  camera?: string;
  /** By the camera's clock, as 2024-05-17 14:03:59. */
  date?: string;
  /** The EXIF or the XMP says where it was. */
  hasPosition: boolean;
}

/** As bindings/tools/camera.cpp gives them. One that is absent is empty. */
type Fields = Record<'make' | 'model' | 'taken' | 'changed' | 'latitude', Uint8Array>;

const MAX_TEXT_BYTES = 200;

const textOf = (bytes: Uint8Array) =>
  new TextDecoder().decode(bytes.subarray(0, MAX_TEXT_BYTES)).split('\0')[0].trim();

export function describeShot({ exif, xmp }: Info): Shot | undefined {
  if (!exif && !xmp) return undefined;
  const fields = perform('readCamera', exif ?? new Uint8Array(0)) as Fields;
  const [make, model] = [textOf(fields.make), textOf(fields.model)];
  // Many models repeat their maker's name, or its first word.
  const namesMaker = model.toLowerCase().startsWith(make.split(' ')[0].toLowerCase());
  const date = textOf(fields.taken) || textOf(fields.changed);
  return {
    camera: (namesMaker ? model : `${make} ${model}`.trim()) || undefined,
    date: date.replace(/^(\d{4}):(\d\d):/, '$1-$2-') || undefined,
    hasPosition:
      fields.latitude.some(Boolean) || /:(gps)?latitude\b/i.test(new TextDecoder().decode(xmp)),
  };
}
