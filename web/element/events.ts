import type { Stage } from '../../npm/image.js';
import type { Mark } from '../messages.js';

/** `loaded` is the number of bytes that the picture on the canvas was made from. */
export interface StillProgressEvent extends ProgressEvent {
  readonly stage: Stage;
}

export interface StillImageEventMap extends HTMLElementEventMap {
  progress: StillProgressEvent;
}

export function progressEvent({ stage, bytesRead: loaded }: Mark, total = 0): StillProgressEvent {
  // Content-Length counts compressed bytes, and another origin's Content-Encoding is hidden.
  const lengthComputable = total >= loaded;
  const init = { loaded, total: lengthComputable ? total : 0, lengthComputable };
  return Object.assign(new ProgressEvent('progress', init), { stage });
}
