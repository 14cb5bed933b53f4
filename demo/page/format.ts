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

export const sentenceOf = (error: unknown) =>
  `${capitalize((error as Partial<Error>).message ?? String(error)).replace(/\.$/, '')}.`;
