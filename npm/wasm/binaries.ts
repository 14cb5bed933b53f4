import { locateColor, locateDecoder, locateEncoder, locateTiff, locateTools } from '#platform';
import { Binary } from './binary.js';

// The annotations let a bundler drop the ones that a page never uses.
export const decoderBinary = /* @__PURE__ */ new Binary('decoder', locateDecoder);
export const tiffBinary = /* @__PURE__ */ new Binary('tiff', locateTiff);
export const encoderBinary = /* @__PURE__ */ new Binary('encoder', locateEncoder);
export const toolsBinary = /* @__PURE__ */ new Binary('tools', locateTools);
export const colorBinary = /* @__PURE__ */ new Binary('color', locateColor);
