// The binaries as part of the script.
import color from 'embedded:color';
import encoder from 'embedded:encoder';
import tiff from 'embedded:tiff';
import tools from 'embedded:tools';

export { allocateDirty, inflater, openTemporaryFile, readLocal, relocate } from './hosted.js';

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
