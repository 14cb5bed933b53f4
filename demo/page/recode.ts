// The form that encodes the picture again, plays the result and offers it for download.
import { byId, element, fetchFile } from './dom.js';
import { formatBytes, sentenceOf } from './format.js';
import { EXTENSIONS, isLossless, MODES } from './modes.js';
import { compareTunes, fulfil, type Original } from './recoding.js';
import { showPair } from './side-by-side.js';
import type { Subject } from './subject.js';

const form = byId('recode', 'form');
const modeMenu = byId('process', 'select');
const extensionMenu = byId('extension', 'select');
const quality = byId('quality', 'input');
const spiff = byId('spiff', 'input');
const download = byId('download', 'a');
const status = byId('recode-status', 'span');

const FIRST_CHOICE = MODES.findIndex(({ options }) => options.process === 10);

function fillMenus(): void {
  for (const label of new Set(MODES.map(({ group }) => group))) {
    const modes = MODES.filter(({ group }) => group === label);
    modeMenu.append(element('optgroup', { label }, ...modes.map((mode) => new Option(mode.label))));
  }
  modeMenu.selectedIndex = FIRST_CHOICE;
  extensionMenu.append(...EXTENSIONS.map(({ label }) => new Option(label)));
}

/** Only what suits the process can be chosen. */
function settleForm(): void {
  const mode = MODES[modeMenu.selectedIndex];
  EXTENSIONS.forEach((each, index) => (extensionMenu.options[index].disabled = !each.suits(mode)));
  if (extensionMenu.selectedOptions[0].disabled) extensionMenu.selectedIndex = 0;
  quality.disabled = isLossless(mode);
  byId('quality-value', 'output').value = quality.disabled ? 'exact' : quality.value;
  // Bare fax data does not say how wide it is.
  spiff.disabled = mode.options.format === 'fax';
  spiff.checked ||= spiff.disabled;
}

async function fileOf({ source, fax }: Subject): Promise<Original> {
  return { file: typeof source === 'string' ? await fetchFile(source) : source, fax };
}

async function recode(original: Subject): Promise<Subject & { source: Blob }> {
  const choice = {
    mode: modeMenu.selectedIndex,
    extension: extensionMenu.selectedIndex,
    quality: quality.valueAsNumber,
    spiff: spiff.checked,
  };
  const { file, fax } = await fileOf(original);
  const source = await fulfil({ ...choice, file, fax });
  const { label, options } = MODES[choice.mode];
  const ending = choice.spiff ? 'spf' : options.format === 'jbig' ? 'jbg' : 'jpg';
  const name = `${original.name.replace(/\.\w+$/, '')}-encoded.${ending}`;
  const sizes = `${formatBytes(source.size)}, from ${formatBytes(file.size)}`;
  const about = `${label.replace(/^\d+\. /, '')}. ${sizes}.`;
  return { title: name, about, alt: original.alt, name, source };
}

async function whileBusy(work: () => Promise<void>): Promise<void> {
  if (form.ariaBusy) return;
  form.ariaBusy = 'true';
  status.textContent = 'Encoding…';
  try {
    await work();
    status.textContent = '';
  } catch (error) {
    status.textContent = sentenceOf(error);
  } finally {
    form.ariaBusy = null;
  }
}

/** Every result is made from `original()`, so that losses do not add up. */
export function setUpRecoding(
  original: () => Subject,
  play: (result: Subject, bytes: number) => void,
) {
  fillMenus();
  settleForm();
  form.oninput = settleForm;
  byId('compare', 'button').onclick = () =>
    whileBusy(async () => {
      const comparison = { ...(await fileOf(original())), quality: quality.valueAsNumber };
      const [usual, tuned] = await compareTunes(comparison);
      const panel = byId('tunes', 'div');
      showPair(panel, { 'Default tune': usual, 'Perceptual tune': tuned });
      panel.scrollIntoView({ block: 'nearest' });
    });
  form.onsubmit = async (event) => {
    event.preventDefault();
    await whileBusy(async () => {
      download.hidden = true;
      const result = await recode(original());
      URL.revokeObjectURL(download.href);
      download.href = URL.createObjectURL(result.source);
      download.download = result.name;
      download.textContent = `Download, ${formatBytes(result.source.size)}`;
      download.hidden = false;
      play(result, result.source.size);
    });
  };
}
