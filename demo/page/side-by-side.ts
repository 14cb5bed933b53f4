// The two tunes side by side, enlarged, in files of the same size.
import { byId, element } from './dom.js';
import { formatBytes } from './format.js';

const NAMES = ['Default tune', 'Perceptual tune'];

const panel = byId('tunes', 'div');
const pictures = () => [...panel.querySelectorAll('img')];

/** `files` are in the order of NAMES. */
export function showTunes(files: Blob[]): void {
  for (const { src } of pictures()) URL.revokeObjectURL(src);
  const figures = files.map((file, index) => {
    const picture = element('img', {
      src: URL.createObjectURL(file),
      alt: `${NAMES[index]}, enlarged`,
    });
    const caption = element('figcaption', {}, `${NAMES[index]}, ${formatBytes(file.size)}`);
    return element('figure', {}, element('div', {}, picture), caption);
  });
  panel.replaceChildren(
    ...figures,
    element('p', {}, 'Point at either picture to move about in both.'),
  );
  panel.hidden = false;
  panel.scrollIntoView({ block: 'nearest' });
  for (const picture of pictures()) {
    picture.onpointermove = ({ offsetX, offsetY }) => {
      const place = `${(100 * offsetX) / picture.clientWidth}% ${(100 * offsetY) / picture.clientHeight}%`;
      for (const each of pictures()) each.style.objectPosition = place;
    };
  }
}
