// Two files of one picture side by side, enlarged to show their differences.
import { element } from './dom.js';
import { formatBytes } from './format.js';

/** `files` are keyed by their captions. */
export function showPair(panel: HTMLElement, files: Record<string, Blob>): void {
  const pictures = () => [...panel.querySelectorAll('img')];
  for (const { src } of pictures()) URL.revokeObjectURL(src);
  const figures = Object.entries(files).map(([name, file]) => {
    const picture = element('img', { src: URL.createObjectURL(file), alt: `${name}, enlarged` });
    const caption = element('figcaption', {}, `${name}, ${formatBytes(file.size)}`);
    return element('figure', {}, element('div', {}, picture), caption);
  });
  const help = 'Both are enlarged twice. Point at either to move about in both.';
  panel.replaceChildren(...figures, element('p', {}, help));
  panel.hidden = false;
  for (const picture of pictures()) {
    picture.onpointermove = ({ offsetX, offsetY }) => {
      const place = `${(100 * offsetX) / picture.clientWidth}% ${(100 * offsetY) / picture.clientHeight}%`;
      for (const each of pictures()) each.style.objectPosition = place;
    };
  }
}
