// Numbers and messages as a visitor reads them.

export function formatBytes(bytes: number): string {
  if (bytes < 1000) return `${bytes} bytes`;
  const [value, unit] = bytes < 999_500 ? [bytes / 1e3, 'kB'] : [bytes / 1e6, 'MB'];
  return `${value.toFixed(value < 10 ? 1 : 0)} ${unit}`;
}

export function formatShare(part: number, whole: number): string {
  const percent = (100 * part) / whole;
  return `${percent.toFixed(percent < 0.1 ? 2 : percent < 10 ? 1 : 0)}%`;
}

export const capitalize = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);

// How messages name the option that would help. A visitor cannot set one.
const HINTS = [
  / \([^()]*(limits\.|format:|quirks:| option)[^()]*\)/,
  /(:|, which needs|, as they pass) [^:]*\b(jbig\.|limits\.|tables option).*/,
];

export function sentenceOf(error: unknown): string {
  const message = (error as Partial<Error>).message ?? String(error);
  const plain = HINTS.reduce((text, hint) => text.replace(hint, ''), message);
  return `${capitalize(plain).replace(/\.$/, '')}.`;
}
