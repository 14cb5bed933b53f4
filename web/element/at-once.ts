// Fetching and decoding on the main thread without a pause. A browser that is about to print, or to
// open a context menu, takes what the page shows when its event handlers return.
import { locateColor, locateDecoder, locateTiff } from '#platform';
import { decodeSync, probeSync } from '../../npm/decode/decode.js';
import { checkOptions } from '../../npm/decode/options.js';
import type { Size } from '../../npm/options/rect.js';
import { isTiff } from '../../npm/tiff/module.js';
import { colorBinary, decoderBinary, tiffBinary } from '../../npm/wasm/binaries.js';
import type { Binary } from '../../npm/wasm/binary.js';
import type { Tone } from '../messages.js';
import { pixelsOf } from '../painting/rows.js';
import { layerOf, type Layer } from './layer.js';
import { conversionFor, forHeaders, type ViewerDecodeOptions } from './options.js';
import { asShown, decodeOptionsFor, naturalSize, planFor } from './plan.js';

/** Throws if it fails. */
export function fetchAtOnce(
  url: string,
  withCredentials = false,
): { bytes: Uint8Array; type: string } {
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  request.withCredentials = withCredentials;
  // Such a request can give only text. In this character set, each byte is the low half of a code.
  request.overrideMimeType('text/plain; charset=x-user-defined');
  request.send();
  if (request.status !== 200) throw new Error(`HTTP ${request.status} from ${url}`);
  const text = request.responseText;
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return { bytes, type: request.getResponseHeader('content-type') ?? '' };
}

function loadAtOnce(binary: Binary, locate: () => string | object): boolean {
  try {
    if (binary.loaded) return true;
    const location = locate();
    const bytes = typeof location === 'string' ? fetchAtOnce(location).bytes : location;
    void binary.load(new WebAssembly.Module(bytes as BufferSource));
    return true;
  } catch {
    return false;
  }
}

export interface Still {
  natural: Size;
  /** Natural pixels in one of the canvas that draw() would make. */
  reductionAt(zoom: number): number;
  /** The whole picture on one canvas, with at least `zoom` pixels for each natural one. */
  draw(zoom: number): Layer;
}

/** It and draw() throw what the decoder does. `known` is the size of a file that gives it late. */
export function openAtOnce(
  bytes: Uint8Array,
  options: ViewerDecodeOptions,
  tone: Tone,
  known?: Size,
): Still {
  if (isTiff(bytes)) loadAtOnce(tiffBinary, locateTiff);
  else loadAtOnce(decoderBinary, locateDecoder);
  const info = asShown(probeSync(bytes, checkOptions(forHeaders(options))), options);
  const natural = known ?? naturalSize(info);
  const planAt = (zoom: number) => planFor(info, options, natural, zoom);

  function draw(zoom: number): Layer {
    const target = conversionFor(info, options, tone);
    const convertTo = target && loadAtOnce(colorBinary, locateColor) ? target : undefined;
    const image = decodeSync(
      bytes,
      decodeOptionsFor(info, options, { ...planAt(zoom), convertTo }),
    );
    const { width, height } = image;
    const settings: ImageDataSettings & CanvasRenderingContext2DSettings = {
      colorSpace: convertTo,
    };
    const pixels = pixelsOf(image, tone, { x: 0, y: 0, width, height });
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas
      .getContext('2d', settings)
      ?.putImageData(new ImageData(pixels, width, height, settings), 0, 0);
    return layerOf(canvas);
  }
  return { natural, reductionAt: (zoom) => planAt(zoom).reduction, draw };
}
