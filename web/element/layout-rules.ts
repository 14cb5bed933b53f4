// The CSS that makes an ordinary box take the size that an <img> would in its place.
//
// CSS has rules of its own for replaced elements, and a custom element cannot be one. An aspect
// ratio does most of the work. The rest depends on how the page has styled the element and its
// parent. The sizer is an empty <svg>, a true replaced element, which gives the box its content
// width. tests/js/engines/layouts.js has a case for each rule.
import type { Size } from '../../npm/options/rect.js';

/** Computed values, in which `auto` and percentages are still as the page wrote them. */
export interface Styling {
  display: string;
  width: string;
  height: string;
  minWidth: string;
  minHeight: string;
  maxWidth: string;
  maxHeight: string;
  aspectRatio: string;
  flexBasis: string;
  hasEdges: boolean;
  place: 'flow' | 'absolute' | 'row' | 'column' | 'grid' | 'stretching grid';
}

export type Hints = Record<'width' | 'height', string | null>;

/** A length as the width and height attributes of <img> take it. */
function lengthOf(attribute: string | null): string | undefined {
  const match = /^\s*(\d+(?:\.\d+)?)(%?)/.exec(attribute ?? '');
  return match ? `${Number(match[1])}${match[2] || 'px'}` : undefined;
}

/** Rules for :host yield to those of the page, as the attributes of <img> do. */
export function baseRules(natural: Size | undefined, hints: Hints): string {
  const sides = (['width', 'height'] as const).map((side) => [side, lengthOf(hints[side])]);
  const lengths = sides.map(([side, length]) => (length ? `${side}: ${length};` : '')).join('');
  if (!natural) return `:host { ${lengths} }`;
  const { width, height } = natural;
  return `:host { aspect-ratio: auto ${width} / ${height}; ${lengths} } svg { width: ${width}px }`;
}

/** `!important` marks a correction that hides the page's own value from later readings. */
export function corrections(styling: Styling, natural: Size, hints: Hints): string {
  const { width, height, minHeight, maxWidth, maxHeight, place } = styling;
  const ratio = `${natural.width} / ${natural.height}`;
  const hasWidth = width !== 'fit-content' && width !== 'auto';
  const hasHeight = height !== 'auto';
  const isFlexible = place === 'row' || place === 'column' || place === 'stretching grid';
  const isGrid = place.endsWith('grid');
  const host: string[] = [];
  const sizer: string[] = [];
  const others: string[] = [];

  // An inline box would ignore its size.
  if (styling.display === 'inline') host.push('display: inline-block !important');
  // The picture's own shape wins over a ratio with `auto`.
  const [, across, down] = /^auto ([\d.]+) \/ ([\d.]+)/.exec(styling.aspectRatio) ?? [];
  if (Math.abs((Number(across) * natural.height) / (Number(down) * natural.width) - 1) > 0.001) {
    host.push(`aspect-ratio: auto ${ratio} !important`);
  }

  // A picture fills its line, cell or offsets only where it is told to stretch.
  if (width === 'fit-content' && (isFlexible || hasHeight)) host.push('width: auto');
  if (width === 'auto' && !isFlexible && !hasHeight && styling.display !== 'inline-block') {
    host.push('width: fit-content !important');
  }
  if (!hasHeight && (isGrid || place === 'absolute')) host.push('height: fit-content');
  if (!hasHeight && place === 'absolute') {
    host.push('min-height: 0', hasWidth ? '' : 'width: max-content');
    sizer.push('min-width: 100%', 'max-width: 100%', 'height: auto');
  }

  // With a height, the width follows from the ratio and not from the content.
  if (hasHeight && !height.includes('%')) sizer.push('width: 0');
  if (height.includes('%') || !(isGrid || place === 'row')) host.push('min-width: 0');

  // WebKit does not carry limits on the height over to the width.
  if (!hasHeight && maxHeight.endsWith('px')) {
    sizer.push(`width: min(${natural.width}px, ${maxHeight} * ${ratio})`);
  }
  if (!hasHeight && /^[1-9].*px$/.test(minHeight)) {
    sizer.push(`width: max(${natural.width}px, ${minHeight} * ${ratio})`);
  }
  // With padding or a border, WebKit would grow this box on every layout.
  if (!hasHeight && maxHeight.includes('%') && !styling.hasEdges) {
    host.push('min-height: 0');
    sizer.push('width: auto', 'height: 100%');
  }

  if (place === 'row') {
    // When the width of a stretched box changes, WebKit lets its ratio raise the height only if it
    // does not clip, and never lower it. Content of that ratio does both.
    host.push('contain: layout');
    others.push('.frame { overflow: clip; border-radius: inherit }');
    if (
      !hasHeight &&
      maxHeight === 'none' &&
      across &&
      (hasWidth || styling.flexBasis !== 'auto')
    ) {
      host.push('aspect-ratio: auto');
      others.push(`:host::before { content: ''; display: block; aspect-ratio: ${ratio} }`);
    }
    // It narrows only by being stretched to a lower height.
    if (!hasWidth && styling.minWidth === 'auto' && styling.flexBasis === 'auto') {
      host.push('flex-shrink: 0');
      sizer.push('max-width: 100%');
    }
  } else if (place !== 'absolute' && (width + maxWidth).includes('%')) {
    // A picture with a percentage lets its column of a grid or table shrink.
    sizer.push('max-width: 100%');
    const hinted = lengthOf(hints.width);
    if (hinted?.endsWith('px') && width.includes(hinted)) {
      host.push(`width: calc(${hinted} + 0%)`);
      sizer.push(`width: ${hinted}`);
    }
  }
  return `:host { ${host.join(';')} } svg { ${sizer.join(';')} } ${others.join('')}`;
}
