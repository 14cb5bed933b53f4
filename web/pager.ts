// Buttons and keys that turn the pages of a TIFF, for `stillcodec view`.

/** `turn` is called with each new page, from 0. */
export function addPager(parent: Element, pages: number, turn: (page: number) => void): void {
  const button = (textContent: string) =>
    Object.assign(document.createElement('button'), { textContent });
  const [back, forth] = [button('Previous'), button('Next')];
  const number = Object.assign(document.createElement('input'), {
    type: 'number',
    ariaLabel: 'Page',
    min: '1',
    max: String(pages),
  });
  let current = 0;

  function go(wanted: number): void {
    const page = Number.isInteger(wanted) ? Math.min(Math.max(wanted, 0), pages - 1) : current;
    number.valueAsNumber = page + 1;
    [back.disabled, forth.disabled] = [page === 0, page === pages - 1];
    if (page !== current) turn((current = page));
  }

  back.onclick = () => go(current - 1);
  forth.onclick = () => go(current + 1);
  number.onchange = () => go(number.valueAsNumber - 1);
  addEventListener('keydown', (event) => {
    const step = { PageUp: -1, PageDown: 1 }[event.key];
    if (!step) return;
    event.preventDefault();
    go(current + step);
  });
  go(0);
  parent.append(back, number, `of ${pages}`, forth);
}
