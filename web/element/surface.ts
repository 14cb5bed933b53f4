// The shadow tree of the element: the layers of a picture in a box, or the text in its place.
import type { Size } from '../../npm/options/rect.js';
import type { Patch } from '../messages.js';
import { fitScale, place, type Layer } from './layer.js';
import { Layout } from './layout.js';
import type { Plan } from './plan.js';
import { Sheet } from './sheet.js';

// How long the old picture stays after the new one has a size, so that a quick change never blinks.
const LINGER_MILLISECONDS = 150;

/** A layer for printing, which hides the others, or for the context menu, which is not seen. */
export type Cover = 'paper' | 'whole';

const divOf = (className: string) => Object.assign(document.createElement('div'), { className });

export class Surface {
  readonly layout: Layout;
  /** In pixels of the picture, of which `density` make a CSS pixel. */
  natural?: Size;
  density = 1;
  private readonly frame = divOf('frame');
  private readonly box = divOf('box');
  private readonly text = document.createElement('span');
  /** The last is painted on. Those below it show through until it is finished. */
  private readonly layers: Layer[] = [];
  private readonly covers = new Map<Cover, Layer>();
  private painted?: { sheet: Sheet; plan: Plan };
  /** The layers are those of the file before. */
  private lingering?: ReturnType<typeof setTimeout>;
  /** The alternative text is shown, as there is no picture to come. */
  private isBroken = false;

  /** `onWiped` is called if the browser takes the pixels away, as it may when short of memory. */
  constructor(
    private readonly host: HTMLElement,
    onWiped: () => void,
  ) {
    const root = host.attachShadow({ mode: 'open' });
    this.layout = new Layout(host, root);
    this.frame.append(this.box);
    root.append(this.frame, this.text);
    this.box.addEventListener('contextrestored', onWiped, { capture: true });
  }

  get isBlank(): boolean {
    return this.layers.length === 0;
  }

  /** The picture is on several canvases. */
  get isStacked(): boolean {
    return this.layers.some(({ element }) => element.childElementCount > 1);
  }

  /** The natural size in CSS pixels. */
  get size(): Size | undefined {
    const { natural, density } = this;
    return natural && { width: natural.width / density, height: natural.height / density };
  }

  /** Brings the tree into line with the fields above and the attributes of the host. */
  refresh(): void {
    const { host, box, isBroken } = this;
    const alt = host.getAttribute('alt');
    this.frame.hidden = isBroken;
    box.role = alt === '' ? 'none' : 'img';
    box.ariaLabel = alt === '' ? null : alt;
    this.text.textContent = isBroken ? alt : '';
    const [width, height] = ['width', 'height'].map((name) => Number(host.getAttribute(name)) || 0);
    this.layout.setNatural(isBroken ? undefined : (this.size ?? { width, height }));
  }

  resize(natural: Size): void {
    if (natural.width === this.natural?.width && natural.height === this.natural.height) return;
    this.natural = natural;
    this.refresh();
  }

  /** Makes way for another file. If `isComingSoon`, the old picture stays until the first paint. */
  takeOver(natural: Size, isComingSoon: () => boolean): void {
    [this.natural, this.isBroken, this.painted] = [natural, false, undefined];
    this.refresh();
    this.uncover('whole');
    clearTimeout(this.lingering);
    if (this.isBlank) return;
    this.lingering = setTimeout(() => isComingSoon() || this.wipe(), LINGER_MILLISECONDS);
  }

  /** Device pixels in a natural one, as the picture is laid out. Undefined if it is not. */
  zoom(): number | undefined {
    const { box, size } = this;
    const room = { width: box.clientWidth, height: box.clientHeight };
    if (!size || room.width === 0) return undefined;
    const across = room.width / size.width;
    const scale =
      size.height * room.height === 0
        ? across
        : (fitScale(getComputedStyle(box).objectFit, room, size) ??
          Math.max(across, room.height / size.height));
    return (devicePixelRatio * scale) / this.density;
  }

  paint(patch: Patch, plan: Plan): void {
    const { reduction, convertTo } = this.painted?.plan ?? {};
    if (!this.painted || reduction !== plan.reduction || convertTo !== plan.convertTo) {
      const sheet = new Sheet(plan.convertTo);
      this.show(sheet);
      this.painted = { sheet, plan };
    }
    if (this.painted.sheet.paint(patch)) this.place();
  }

  show(layer: Layer): void {
    if (this.lingering) this.wipe();
    this.layers.push(layer);
    this.box.append(layer.element);
    this.place();
  }

  cover(kind: Cover, layer: Layer): void {
    this.uncover(kind);
    this.covers.set(kind, layer);
    layer.element.className = kind;
    this.box.prepend(layer.element);
    this.place();
  }

  isCovered(kind: Cover): boolean {
    return this.covers.has(kind);
  }

  uncover(kind: Cover): void {
    this.covers.get(kind)?.remove();
    this.covers.delete(kind);
  }

  /** Call it when the box or its object-fit may have changed. */
  place(): void {
    const { size, layout, host } = this;
    if (!size) return;
    this.frame.style.padding = layout.hasRelativePadding ? getComputedStyle(host).padding : '';
    for (const layer of [...this.layers, ...this.covers.values()]) place(layer, this.box, size);
  }

  /** The last layer is finished. */
  settle(): void {
    if (this.lingering) this.wipe();
    for (const layer of this.layers.splice(0, this.layers.length - 1)) layer.remove();
  }

  /** Frees the pixels, and keeps the size. */
  wipe(): void {
    for (const layer of this.layers.splice(0)) layer.remove();
    this.uncover('whole');
    clearTimeout(this.lingering);
    this.painted = this.lingering = undefined;
  }

  clear(isBroken = false): void {
    this.wipe();
    [this.natural, this.isBroken] = [undefined, isBroken];
    this.refresh();
  }
}
