// Deflate for the TIFF module (bindings/tiff/factory.cpp). A page fetches this script with that.
import { Z_BUF_ERROR, Z_FINISH, Z_OK, Z_STREAM_END } from 'pako';
import { zlibInflate, zlibInflateInit, zlibInflateReset, ZStream } from 'pako';

export interface Inflater {
  /** Stops when `output` is full. Gives the bytes written, or their complement after damage. */
  inflate(input: Uint8Array, output: Uint8Array<ArrayBuffer>): number;
}

let stream: ZStream | undefined;

export function inflate(input: Uint8Array, output: Uint8Array<ArrayBuffer>): number {
  if (stream) zlibInflateReset(stream);
  else zlibInflateInit((stream = new ZStream()));
  Object.assign(stream, { input, next_in: 0, avail_in: input.length });
  Object.assign(stream, { output, next_out: 0, avail_out: output.length });
  const status = zlibInflate(stream, Z_FINISH);
  // They are views of a memory that may be let go.
  stream.input = stream.output = new Uint8Array(0);
  const isSound = status === Z_OK || status === Z_STREAM_END || status === Z_BUF_ERROR;
  return isSound ? stream.next_out : ~stream.next_out;
}
