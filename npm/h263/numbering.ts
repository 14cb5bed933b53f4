// Picture numbers (W.6.3.12). In each layer a picture has one more than the last, or the same if it
// is a redundant copy. A B picture has one more than the last picture of its reference layer.
import type { Warning } from '../error.js';
import { broken, PICTURE_TYPES, type Header } from './header.js';
import { PICTURE_NUMBERS, type Message } from './message.js';

interface Last {
  number: number;
  temporalReference: number;
  /** Pictures since then that may have taken a number without showing it. */
  slack: number;
}

export function checkNumbering(headers: Header[], messages: Message[][]): Warning[] {
  const warnings: Warning[] = [];
  const lastOf = new Map<number, Last>();
  const referenceOf = new Map<number, number>();
  headers.forEach(
    ({ type, layer, referenceLayer, temporalReference, unreadBefore, offset }, index) => {
      for (const each of lastOf.values()) each.slack += unreadBefore;
      if (referenceLayer > 0) referenceOf.set(layer, referenceLayer);
      const isB = PICTURE_TYPES[type] === 'B';
      const last = lastOf.get(isB ? (referenceOf.get(layer) ?? Math.max(layer - 1, 1)) : layer);
      const number = messages[index].find((message) => message.type === 'picture-number')?.number;

      if (last && number !== undefined) {
        const step = (number - last.number + PICTURE_NUMBERS) % PICTURE_NUMBERS;
        const isCopy = !isB && step === 0 && temporalReference === last.temporalReference;
        if (!isCopy && (step < 1 || step > 1 + last.slack)) {
          warnings.push(
            broken(`picture number ${number} follows ${last.number} (W.6.3.12)`, offset),
          );
        }
      }
      if (isB) return;
      if (number === undefined) lastOf.delete(layer);
      else lastOf.set(layer, { number, temporalReference, slack: 0 });
    },
  );
  return warnings;
}
