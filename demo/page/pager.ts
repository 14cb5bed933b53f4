// The buttons that turn the pages of a TIFF.
import { byId } from './dom.js';

const pager = byId('pager', 'span');

export function hidePager(): void {
  pager.hidden = true;
}

/** Pages count from 0, but are shown from 1. */
export function showPager(page: number, pages: number, turn: (page: number) => void): void {
  pager.hidden = pages < 2;
  byId('page-number', 'output').value = `Page ${page + 1} of ${pages}`;
  for (const [id, target] of [
    ['page-back', page - 1],
    ['page-forth', page + 1],
  ] as const) {
    Object.assign(byId(id, 'button'), {
      disabled: target < 0 || target >= pages,
      onclick: () => turn(target),
    });
  }
}
