// Parts for building T.84 streams around the coded data of a T.81 file.
import * as s from './streams.js';

export const version = (capabilities) => s.segment(s.VER, 1, 0, 1, capabilities);
export const isTable = (marker) => marker === s.DQT || marker === s.DHT;
export const body = (file) =>
  s.only(file, (marker) => ![s.SOI[1], s.APP0, s.EOI[1]].includes(marker));
