import type { Stage } from '../../npm/image.js';
import type { Mark } from '../messages.js';

/** `loaded` is the number of bytes that the picture on the canvas was made from. */
export interface StillProgressEvent extends ProgressEvent {
  /** The part of the file that was drawn last. */
  readonly stage: Stage;
}

/** The events of `<still-image>`, by name. */
export interface StillImageEventMap extends HTMLElementEventMap {
  /** After a paint. Each scan, layer or tile that changes the picture gives at least one. */
  progress: StillProgressEvent;
}

export function progressEvent({ stage, bytesRead: loaded }: Mark, total = 0): StillProgressEvent {
  // Content-Length counts compressed bytes, and another origin's Content-Encoding is hidden.
  const lengthComputable = total >= loaded;
  const init = { loaded, total: lengthComputable ? total : 0, lengthComputable };
  return Object.assign(new ProgressEvent('progress', init), { stage });
}
