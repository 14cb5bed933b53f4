// "Shrink my photo": the same pixels from the canvas's encoder, and from ours in no more bytes.
import { EXTRAS } from '../catalog.js';
import { byId, fetchFile, onFileChosen } from './dom.js';
import { formatBytes, sentenceOf } from './format.js';
import { codec, contextOf, pixelsOf } from './pixels.js';
import { showPair } from './side-by-side.js';

const status = byId('shrink-status', 'span');
const panel = byId('shrunk', 'section');

let current: File | undefined;
let runs = 0;

async function encodeBoth(file: Blob) {
  const side = Number(byId('shrink-side', 'select').value);
  const quality = Number(byId('shrink-quality', 'select').value);
  const image = await pixelsOf(file, { convertTo: 'srgb', fit: { width: side, height: side } });
  const context = contextOf(image);
  context.putImageData(new ImageData(image.data, image.width), 0, 0);
  const theirs = await context.canvas.convertToBlob({ type: 'image/jpeg', quality });
  const options = { tune: 'perceptual', progressive: true, background: 'white' } as const;
  const bytes = await codec.encode(image, { ...options, maxBytes: theirs.size });
  const isDamaged = image.warnings.some(({ pixelsLost }) => pixelsLost);
  return { theirs, ours: new Blob([bytes], { type: 'image/jpeg' }), isDamaged };
}

function showResult(name: string, theirs: Blob, ours: Blob): void {
  const download = byId('shrunk-download', 'a');
  URL.revokeObjectURL(download.href);
  download.href = byId('shrunk-whole', 'img').src = URL.createObjectURL(ours);
  download.download = `${name.replace(/\.\w+$/, '')}-small.jpg`;
  download.textContent = `Download, ${formatBytes(ours.size)}`;
  showPair(byId('shrunk-pair', 'div'), { 'The browser’s canvas': theirs, stillcodec: ours });
  panel.hidden = false;
  panel.scrollIntoView({ block: 'nearest' });
}

export async function shrink(photo: File | Promise<File>): Promise<void> {
  const run = ++runs;
  status.textContent = 'Shrinking…';
  try {
    const file = (current = await photo);
    const { theirs, ours, isDamaged } = await encodeBoth(file);
    if (run !== runs) return;
    showResult(file.name, theirs, ours);
    const sizes = `From ${formatBytes(file.size)} to ${formatBytes(ours.size)}.`;
    status.textContent = isDamaged
      ? `${sizes} The photo is damaged, and a part is missing.`
      : sizes;
  } catch (error) {
    if (run !== runs) return;
    panel.hidden = true;
    status.textContent = sentenceOf(error);
  }
}

export function setUpShrinking(): void {
  const sample = async () => new File([await fetchFile(`samples/${EXTRAS.phone}`)], EXTRAS.phone);
  onFileChosen(byId('shrink-file', 'input'), (file) => void shrink(file));
  byId('shrink-sample', 'button').onclick = () => shrink(sample());
  byId('shrink-form', 'form').onchange = () => current && shrink(current);
}
