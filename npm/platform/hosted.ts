// A worker, which is given compiled modules by the thread that started it.
import { inflate } from '../tiff/inflate.js';
import type { InflaterLoader, Location } from './browser.js';

export { allocateDirty, openTemporaryFile, readLocal } from './browser.js';

function missing(): Location {
  throw new Error('the worker was not given it');
}

export {
  missing as locateColor,
  missing as locateDecoder,
  missing as locateEncoder,
  missing as locateTiff,
  missing as locateTools,
};

export const relocate = (url: string) => Promise.resolve(url);

export const inflater: InflaterLoader = {
  value: { inflate },
  isSettled: true,
  load: () => Promise.resolve(),
};
