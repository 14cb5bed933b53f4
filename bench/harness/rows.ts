// What a suite is made of. Each file of bench/suites/ exports an array of rows as its default.

export interface Settings {
  /** One photo, few rounds, and only the peers that the target names. */
  quick: boolean;
}

/** 'self' is stillcodec doing the same work another way. */
export type PeerKind = 'wasm' | 'js' | 'add-on' | 'native' | 'self';

/** The work, which the harness times, or a program that times it and gives the milliseconds. */
export type Work = { run: () => unknown } | { milliseconds: () => number | Promise<number> };

export type Peer = { name: string; kind: PeerKind } & Work;

export interface Race {
  /** In one run of any contender. */
  pixels: number;
  ours: (() => unknown) | Work;
  peers: Peer[];
}

/** A speed, beside that of peers in the same run. */
export interface SpeedRow {
  name: string;
  /** The headline is our speed over that of the fastest peer of this kind. */
  against: PeerKind;
  /** The least ratio that is aimed at. */
  target?: number;
  prepare: (settings: Settings) => Race | Promise<Race>;
}

/** Any other number, such as a size or a delay. */
export interface FigureRow {
  name: string;
  unit: string;
  atMost?: number;
  atLeast?: number;
  /** Left out of a quick run. */
  slow?: boolean;
  measure: (settings: Settings) => number | Promise<number>;
}

export type Row = SpeedRow | FigureRow;
