// Chooses a file from `srcset` and `sizes`, by the rules of HTML 4.8.4.3.

export interface Candidate {
  url: string;
  /** Pixels of the picture in a CSS pixel. */
  density: number;
}

// A URL ends at white space. Commas at its end are not part of it, and leave it no descriptors.
const CANDIDATE = /[\s,]*(\S*[^\s,])(?:,+|\s+((?:[^,(]|\([^)]*\)?)*)|$)/g;
const DENSITY = /^(\d*\.?\d+(?:e[-+]?\d+)?)x$/;
const WIDTH = /^(\d+)w(?:\s+\d+h)?$/;

/** Splits at a separator wherever that is outside brackets. */
function split(text: string, separator: RegExp): string[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === '(') - Number(character === ')');
    if (depth === 0 && separator.test(character)) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.filter((part) => part.trim());
}

/** NaN if it is no length. */
function pixelsIn(length: string, host: HTMLElement): number {
  const ruler = document.createElement('span');
  // In `sizes`, as in a media query, both em and rem go by the browser's own font size.
  const width = length.replace(/(\d)rem\b/gi, '$1em');
  Object.assign(ruler.style, { display: 'none', fontSize: 'initial', width });
  (host.isConnected ? host.shadowRoot : host.ownerDocument.documentElement)?.append(ruler);
  const computed = getComputedStyle(ruler).width;
  ruler.remove();
  return /^[\d.]+px$/.test(computed) ? parseFloat(computed) : NaN;
}

/** The width in CSS pixels that `sizes` expects the picture to have. */
function slotWidth(host: HTMLElement, view: Window): number {
  for (const entry of split(host.getAttribute('sizes') ?? '', /,/)) {
    const words = split(entry, /\s/);
    const length = words.pop() ?? '';
    if (length.toLowerCase() === 'auto' && host.matches('[loading=lazy i]') && host.clientWidth) {
      return host.clientWidth;
    }
    const width = view.matchMedia(words.join(' ') || 'all').matches ? pixelsIn(length, host) : NaN;
    if (width >= 0) return width;
  }
  return view.innerWidth;
}

/** The least dense that is enough for the screen, or else the densest. */
export function chooseCandidate(host: HTMLElement): Candidate | undefined {
  const view = host.ownerDocument.defaultView ?? window;
  const candidates: Candidate[] = [];
  let slot: number | undefined;
  for (const match of (host.getAttribute('srcset') ?? '').matchAll(CANDIDATE)) {
    const descriptors = match.at(2)?.trim() || '1x';
    const width = Number(WIDTH.exec(descriptors)?.[1]);
    const density = width
      ? width / Math.max(1, (slot ??= slotWidth(host, view)))
      : Number(DENSITY.exec(descriptors)?.[1]);
    if (density > 0) candidates.push({ url: match[1], density });
  }
  const src = host.getAttribute('src')?.trim();
  if (src && slot === undefined) candidates.push({ url: src, density: 1 });
  // Of equals, the first counts.
  const densest = Math.max(...candidates.map(({ density }) => density));
  const enough = Math.min(view.devicePixelRatio, densest);
  return candidates.sort((a, b) => a.density - b.density).find(({ density }) => density >= enough);
}
