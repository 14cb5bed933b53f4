// Reading a Blob, also where it has no methods for that, as in jsdom.
import { kindOf } from './bytes.js';

export function isBlob(value: unknown): value is Blob {
  const { size, slice, stream, arrayBuffer } = Object(value) as Partial<Blob>;
  return (
    ['Blob', 'File'].includes(kindOf(value)) ||
    (size !== undefined && Boolean(stream ?? (slice && arrayBuffer)))
  );
}

export function readBlob(blob: Blob): Promise<ArrayBuffer> {
  if ((blob as Partial<Blob>).arrayBuffer) return blob.arrayBuffer();
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(reader.result as ArrayBuffer);
    reader.onerror = () => reject(reader.error ?? new Error('the Blob cannot be read'));
    reader.readAsArrayBuffer(blob);
  });
}
