// Registers <still-image>. Each entry calls this itself: a call in a module that entries share
// would land in a chunk that package.json declares free of side effects, and bundlers would drop it.
import { StillImageElement } from './still-image.js';

export function defineStillImage(): void {
  if (typeof customElements === 'object' && !customElements.get('still-image')) {
    customElements.define('still-image', StillImageElement);
  }
}
