// The directory entries of SPIFF (T.84 F.2.3.2).

export interface SpiffBody {
  /** Whether the data follows the image. A writer puts it there anyway if it is too long. */
  indirect?: boolean;
}

export interface SpiffText extends SpiffBody {
  text: string;
  /** N for ISO 8859-N, 254 for T.51, or 255 for UTF-8. By default 1 if that will do, else 255. */
  charset?: number;
}

export interface SpiffThumbnail extends SpiffBody {
  type: 'thumbnail';
  width: number;
  height: number;
  /** Numbered as S and C are in the header. */
  colorSpace: number;
  compression: number;
  bitDepth: number;
  /** As stored. thumbnailFile() makes a file of it for decode(). */
  data: Uint8Array;
}

export interface SpiffScan {
  /** The offsets of its SOS and of the marker after its data. */
  start: number;
  end: number;
  restartCount: number;
  /** The offsets of its RST markers, if the file lists them. */
  restarts?: number[];
}

export interface SpiffIndex extends SpiffBody {
  count?: number;
  /** The offset of an indirect list. */
  location?: number;
}

export type SpiffEntry =
  /** TRANCHAR, 1 to 8. */
  | { type: 'transfer-characteristics'; value: number }
  /** For each component, in halves of a sample. */
  | { type: 'component-registration'; offsets: { x: number; y: number }[] }
  /** To show the picture, turn it clockwise and then mirror it. */
  | { type: 'orientation'; rotation: 0 | 90 | 180 | 270; flip?: boolean }
  | SpiffThumbnail
  | ({ type: 'title' | 'description' | 'version' | 'creator' | 'copyright' } & SpiffText)
  /** As Date's toISOString() gives it. */
  | { type: 'time-stamp'; time: string }
  /** LEVAUT, 0 to 3, and COPYRID. */
  | { type: 'protection'; authenticity: number; copyrightId?: number }
  /** REGCON, REGAUT and REGID. */
  | ({ type: 'contact'; country?: number; authority?: number; id?: number } & SpiffText)
  /** The offset of each DTT. A writer works out the contents of both indexes itself. */
  | ({ type: 'tile-index'; offsets?: number[] } & SpiffIndex)
  | ({ type: 'scan-index'; scans?: SpiffScan[] } & SpiffIndex)
  | { type: 'set-reference'; numbers: number[] }
  /** Any other tag, with its EDATA and padding. */
  | { type: 'other'; tag: number; data: Uint8Array };

/** An entry as it crosses to and from C++. src/spiff/entry_fields.cpp names its fields. */
export interface RawEntry {
  tag: number;
  fields: Record<string, number>;
  /** What follows the fields. */
  data: Uint8Array;
  /** The same as a list, for a registration or an index. */
  items?: unknown[];
}
