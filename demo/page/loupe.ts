// Shows the picture at its actual size. The pointer or the arrow keys choose the part.
import { byId } from './dom.js';

const KEYS: Partial<Record<string, number[]>> = {
  ArrowLeft: [-10, 0],
  ArrowRight: [10, 0],
  ArrowUp: [0, -10],
  ArrowDown: [0, 10],
};

export function setUpLoupe(): void {
  const [stage, button] = [byId('stage', 'div'), byId('loupe', 'button')];
  const isOn = () => button.ariaPressed === 'true';
  let focus = [50, 50];
  const moveTo = (percents: number[]) => {
    focus = percents.map((percent) => Math.min(100, Math.max(0, percent)));
    stage.style.setProperty('--focus', `${focus[0]}% ${focus[1]}%`);
  };
  button.onclick = () => {
    button.ariaPressed = String(!isOn());
    byId('picture', 'still-image').classList.toggle('actual', isOn());
    moveTo([50, 50]);
  };
  button.onkeydown = (event) => {
    const step = KEYS[event.key];
    if (!step || !isOn()) return;
    event.preventDefault();
    moveTo(focus.map((percent, axis) => percent + step[axis]));
  };
  stage.onpointermove = ({ target, offsetX, offsetY }) => {
    const { clientWidth, clientHeight, localName } = target as Element;
    if (!isOn() || !['still-image', 'img'].includes(localName)) return;
    moveTo([(100 * offsetX) / clientWidth, (100 * offsetY) / clientHeight]);
  };
}
