/**
 * Importing this defines `<still-image>`. Where there is no DOM, it does nothing.
 *
 * @module stillcodec/web
 */
import { defineStillImage } from './element/define.js';
import { StillImageElement } from './element/still-image.js';

export { StillImageElement };
export type { StillImageEventMap, StillProgressEvent } from './element/events.js';
export type { ViewerDecodeOptions } from './element/options.js';

declare global {
  interface HTMLElementTagNameMap {
    'still-image': StillImageElement;
  }
}

defineStillImage();
