// Recognizing binary data. `instanceof` would refuse arrays from a frame or a Jest sandbox.

export type Bytes = ArrayBufferView | ArrayBuffer;

/** The built-in kind of a value, such as 'Uint8Array' or 'Blob'. */
export function kindOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice('[object '.length, -1);
}

/** The bytes of a buffer or of any view, without a copy. Undefined for other values. */
export function asBytes(value: unknown): Uint8Array | undefined {
  if (value instanceof Uint8Array) return value;
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  return kindOf(value).endsWith('ArrayBuffer') ? new Uint8Array(value as ArrayBuffer) : undefined;
}
