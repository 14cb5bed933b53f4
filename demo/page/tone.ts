// The sliders for the window and level of deep samples.
import type { StillImageElement } from 'stillcodec/web';
import { byId } from './dom.js';

const form = byId('tone', 'form');
// Its position is the logarithm of the window, as narrow ones are the useful ones.
const windowSlider = byId('window', 'input');
const levelSlider = byId('level', 'input');

export function hideTone(picture: StillImageElement): void {
  form.hidden = true;
  picture.window = picture.level = undefined;
}

/** `narrow` is a window and level to start with, which also get a button. */
export function showTone(picture: StillImageElement, bitDepth: number, narrow?: [number, number]) {
  const highest = 2 ** bitDepth - 1;
  const apply = (window: number, level: number) => {
    Object.assign(picture, { window, level });
    windowSlider.valueAsNumber = Math.log2(window);
    levelSlider.valueAsNumber = level;
    byId('window-value', 'output').value = windowSlider.ariaValueText = String(window);
    byId('level-value', 'output').value = String(Math.round(level));
  };
  Object.assign(windowSlider, { min: 3, max: Math.log2(highest) });
  Object.assign(levelSlider, { min: 0, max: highest });
  form.oninput = () =>
    apply(Math.round(2 ** windowSlider.valueAsNumber), levelSlider.valueAsNumber);
  byId('tone-reset', 'button').onclick = () => apply(highest, highest / 2);
  Object.assign(byId('tone-narrow', 'button'), {
    hidden: !narrow,
    onclick: () => narrow && apply(...narrow),
  });
  apply(...(narrow ?? [highest, highest / 2]));
  form.hidden = false;
}
