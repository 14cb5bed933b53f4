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
export function notify(message = ''): void {
  byId('notice', 'div').hidden = !message;
  byId('notice-text', 'p').textContent = message;
}

export async function fetchFile(url: string): Promise<Blob> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`HTTP ${response.status} from ${url}`);
  return response.blob();
}

/** Calls `take` with the first file of each choice. */
export function onFileChosen(chooser: HTMLInputElement, take: (file: File) => void): void {
  chooser.onchange = () => {
    if (chooser.files?.length) take(chooser.files[0]);
    chooser.value = ''; // So that the same file can be chosen again.
  };
}
