// Finding and making elements. Text only ever goes in as text.

export function byId<Name extends keyof HTMLElementTagNameMap>(
  id: string,
  name: Name,
): HTMLElementTagNameMap[Name] {
  const found = document.querySelector(`${name}#${id}`);
  if (!found) throw new Error(`the page has no ${name}#${id}`);
  return found as HTMLElementTagNameMap[Name];
}

export function element<Name extends keyof HTMLElementTagNameMap>(
  name: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/** Lays a message over the stage, or takes it away. */
export function notify(message = '', progress?: number): void {
  const bar = byId('making', 'progress');
  const text = byId('notice-text', 'p');
  byId('notice', 'div').hidden = !message;
  if (text.textContent !== message) text.textContent = message;
  bar.hidden = progress === undefined;
  bar.value = progress ?? 0;
}
