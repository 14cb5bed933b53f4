// The binaries as part of the script.
import color from 'base64:color';
import decoder from 'base64:decoder';
import encoder from 'base64:encoder';
import tools from 'base64:tools';

export { allocateDirty, openTemporaryFile, readLocal } from './browser.js';

function fromBase64(text: string): Uint8Array {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

export const locateDecoder = () => fromBase64(decoder);
export const locateEncoder = () => fromBase64(encoder);
export const locateColor = () => fromBase64(color);
export const locateTools = () => fromBase64(tools);
