// Starting a browser's worker from a file of the package.
import { relocate } from '#platform';
import { startText, type Starter } from './embedded.js';
import { threadOfWebWorker, whenReady } from './thread.js';

/** `direct` is the expression that a bundler recognizes. `name` lies beside this script. */
export async function startPackaged(direct: () => unknown, name: string): ReturnType<Starter> {
  const thread = await whenReady(() => threadOfWebWorker(direct() as Worker));
  // A worker's script must be of the page's origin, but it may import one that is not, as from a CDN.
  const startElsewhere = async () => {
    const beside = import.meta.url.replace(/[^/]*$/, name);
    const url = await relocate(beside, `browser/${name}`);
    if (url === beside && url.startsWith(`${self.origin}/`)) throw new Error('it is not there');
    return startText(`import ${JSON.stringify(url)};`);
  };
  return thread ?? whenReady(startElsewhere);
}
