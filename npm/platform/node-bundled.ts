// Node, through a bundler. It may write a single file, so the binaries are part of the script.
export { locateColor, locateDecoder, locateEncoder, locateTiff, locateTools } from './inline.js';
export { allocateDirty, inflater, openTemporaryFile, readLocal, relocate } from './node.js';
