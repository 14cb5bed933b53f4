// The binaries as part of the script.
import color from 'base64:color';
import encoder from 'base64:encoder';
import tiff from 'base64:tiff';
import tools from 'base64:tools';
import { inflate } from '../tiff/inflate.js';
import type { InflaterLoader } from './browser.js';

export { allocateDirty, openTemporaryFile, readLocal } from './browser.js';

function fromBase64(text: string): Uint8Array {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

// It has all that the plain decoder has, so one copy serves for both.
export const locateTiff = () => fromBase64(tiff);
export const locateDecoder = locateTiff;
export const locateEncoder = () => fromBase64(encoder);
export const locateColor = () => fromBase64(color);
export const locateTools = () => fromBase64(tools);

export const inflater: InflaterLoader = {
  value: { inflate },
  isSettled: true,
  load: () => Promise.resolve(),
};
