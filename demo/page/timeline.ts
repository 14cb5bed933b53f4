// The file as a bar, on which its scans, layers or tiles appear at their bytes.
import type { Stage } from 'stillcodec';
import { byId, element } from './dom.js';
import { capitalize, formatBytes, formatShare } from './format.js';

interface Part {
  item: HTMLLIElement;
  start: number;
  end: number;
}

// Past this many, parts would be thinner than a pixel.
const MAX_PARTS = 400;

export class Timeline {
  private readonly track = byId('track', 'ol');
  private readonly milestone = byId('milestone', 'span');
  private readonly received = byId('received', 'span');
  private readonly began = performance.now();
  private readonly parts: Part[] = [];
  private name = '';
  private preview = '';
  private total = 0;
  private requests = 0;
  private fetched = 0;

  constructor() {
    this.track.replaceChildren();
    this.milestone.textContent = 'Waiting for the first bytes';
    this.received.textContent = '';
  }

  /** For a file that is read from its start. `total` is 0 if it is unknown. */
  advance({ kind, index }: Stage, loaded: number, total: number): void {
    const number = kind === 'layer' ? index : index + 1;
    const name = kind === 'rows' ? 'Rows' : `${capitalize(kind)} ${number}`;
    const last = this.parts.at(-1);
    let part = last;
    if (!part || (name !== this.name && loaded - part.start > total / MAX_PARTS)) {
      const labels = [element('span', { className: 'kind' }, `${capitalize(kind)} `)];
      if (kind !== 'rows') labels.push(element('span', { className: 'number' }, String(number)));
      part = this.add(element('li', { className: 'stage' }, ...labels), last?.end ?? 0);
    }
    if (last && name !== this.name) this.notePreview(last.end, total);
    this.milestone.textContent = `${name} arriving. ${this.preview}`.trim();
    this.name = name;
    part.end = loaded;
    part.item.title = `${name}: ${formatBytes(part.end - part.start)}`;
    this.place(part, total || loaded);
    this.received.textContent = `${formatBytes(loaded)}${total ? ` of ${formatBytes(total)}` : ''} in ${this.seconds()}`;
  }

  /** For a file that is read by ranges. */
  mark(start: number, end: number, total: number): void {
    if (this.parts.length >= 4 * MAX_PARTS) this.parts.shift()?.item.remove();
    this.place(
      Object.assign(this.add(element('li', { ariaHidden: 'true' }), start), { end }),
      total,
    );
    this.requests++;
    this.fetched += end - start;
    this.milestone.textContent = `${formatBytes(this.fetched)} fetched of ${formatBytes(total)}`;
    this.received.textContent = `${formatShare(this.fetched, total)} of the file, in ${this.requests} requests`;
  }

  /** Says how a load ended that did not give the whole picture. */
  finish(outcome: string): void {
    this.milestone.textContent = outcome;
  }

  complete(): void {
    const used = this.parts.at(-1)?.end ?? this.total;
    const isAll = used >= this.total || formatBytes(used) === formatBytes(this.total);
    const note = isAll ? this.preview : 'The rest of the file is not needed for this picture.';
    this.finish(`Complete. ${note}`.trim());
  }

  private notePreview(bytes: number, total: number): void {
    const share = total ? `, ${formatShare(bytes, total)} of the file` : '';
    this.preview ||= `The first look took ${formatBytes(bytes)}${share}.`;
  }

  private seconds(): string {
    return `${((performance.now() - this.began) / 1000).toFixed(1)} s`;
  }

  private add(item: HTMLLIElement, start: number): Part {
    const part = { item, start, end: start };
    this.parts.push(part);
    this.track.append(item);
    return part;
  }

  private place(changed: Part, total: number): void {
    for (const { item, start, end } of total === this.total ? [changed] : this.parts) {
      item.style.left = `${(100 * start) / total}%`;
      item.style.width = `${(100 * (end - start)) / total}%`;
    }
    this.total = total;
  }
}
