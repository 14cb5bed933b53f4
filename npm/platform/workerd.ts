// Cloudflare's runtime compiles nothing while it runs. It takes WebAssembly as imported modules.
import color from 'module:color';
import encoder from 'module:encoder';
import tiff from 'module:tiff';
import tools from 'module:tools';

export { allocateDirty, inflater, openTemporaryFile, readLocal, relocate } from './hosted.js';

// It has all that the plain decoder has, so one module serves for both.
export const locateTiff = () => tiff;
export const locateDecoder = locateTiff;
export const locateEncoder = () => encoder;
export const locateColor = () => color;
export const locateTools = () => tools;
