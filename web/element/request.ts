// Which file an element asks for, how, and in what order.
import { absoluteUrl, type ReflectingElement } from './attributes.js';
import type { Opener } from './download.js';
import { chooseCandidate } from './srcset.js';
import { distanceFromScreen } from './watcher.js';

export interface FileRequest {
  /** Empty for a `srcObject`. */
  url: string;
  density: number;
  open: Opener;
}

export function requestForObject(source: Blob | Response): FileRequest {
  // A body can be read only once, and a finer pass may need it again.
  const open = () => Promise.resolve('ok' in source ? source.clone() : source);
  return { url: '', density: 1, open };
}

export function requestFor(host: ReflectingElement, isOnScreen = true): FileRequest | undefined {
  const candidate = chooseCandidate(host);
  if (!candidate) return undefined;
  const url = absoluteUrl(candidate.url, host);
  const { crossOrigin, referrerPolicy, fetchPriority } = host;
  const credentials = crossOrigin === 'use-credentials' ? 'include' : 'same-origin';
  const priority = fetchPriority === 'auto' && !isOnScreen ? 'low' : fetchPriority;
  const open: Opener = (signal) => fetch(url, { credentials, referrerPolicy, priority, signal });
  return { url, density: candidate.density, open };
}

/** The same file, handed over only when all of it has come. */
export function whenWhole(request: FileRequest): FileRequest {
  const open: Opener = async (signal) => {
    const source = await request.open(signal);
    return 'ok' in source && source.ok ? source.blob() : source;
  };
  return { ...request, open };
}

// Each fetch() takes a fraction of a millisecond, which a large gallery would make one long task of.
const TURN_MILLISECONDS = 10;

const starting = new Map<Element, (isOnScreen: boolean) => void>();

function startAll(): void {
  const all = [...starting].map(([host, start]) => ({
    host,
    start,
    distance: distanceFromScreen(host),
  }));
  all.sort((a, b) => a.distance - b.distance || 0);
  const end = performance.now() + TURN_MILLISECONDS;
  for (const { host, start, distance } of all) {
    starting.delete(host);
    start(distance === 0);
    if (performance.now() > end) break;
  }
  if (starting.size > 0) setTimeout(startAll);
}

/**
 * Starts the elements that one script has added, the nearest to the screen first. The wait also
 * lets it set several attributes for one load, and takes one layout for all.
 */
export function startSoon(host: Element, start: (isOnScreen: boolean) => void): void {
  if (starting.size === 0) setTimeout(startAll);
  starting.set(host, start);
}
