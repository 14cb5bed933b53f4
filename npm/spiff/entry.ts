// The directory entries of SPIFF (T.84 F.2.3.2).

export interface SpiffBody {
  /** Whether the data follows the image. A writer puts it there anyway if it is too long. */
  indirect?: boolean;
}

/** The fields of an entry that holds text. */
export interface SpiffText extends SpiffBody {
  /** It is the file's own, so escape it before it goes into a page. */
  text: string;
  /** N for ISO 8859-N, 254 for T.51, or 255 for UTF-8. By default 1 if that will do, else 255. */
  charset?: number;
}

/** A small copy of the picture. */
export interface SpiffThumbnail extends SpiffBody {
  /** Marks the entry as a thumbnail. */
  type: 'thumbnail';
  /** In pixels. */
  width: number;
  /** In pixels. */
  height: number;
  /** Numbered as in `SpiffInfo`. */
  colorSpace: number;
  /** Numbered as in `SpiffInfo`. */
  compression: number;
  /** The bits of each sample. */
  bitDepth: number;
  /** As stored. thumbnailFile() makes a file of it for decode(). */
  data: Uint8Array;
}

/** One item of a scan index. Offsets are in bytes from the start of the file. */
export interface SpiffScan {
  /** The offset of its header. */
  start: number;
  /** The offset of the marker after its data. */
  end: number;
  /** The number of its restart markers. */
  restartCount: number;
  /** The offsets of its RST markers, if the file lists them. */
  restarts?: number[];
}

export interface SpiffIndex extends SpiffBody {
  /** The number of tiles or scans. */
  count?: number;
  /** The offset of an indirect list. */
  location?: number;
}

/** An item of a SPIFF file's metadata. Its `type` says which other fields it has. */
export type SpiffEntry =
  | {
      /** The curve from light to sample values. It does not change the decoded pixels. */
      type: 'transfer-characteristics';
      /** 1 to 8, as TRANCHAR in T.84. */
      value: number;
    }
  | {
      /** How far the components lie from each other. It does not change the decoded pixels. */
      type: 'component-registration';
      /** One for each component. */
      offsets: {
        /** In halves of a sample. */
        x: number;
        /** In halves of a sample. */
        y: number;
      }[];
    }
  | {
      /** How to turn the picture upright. It sets `info.orientation`. */
      type: 'orientation';
      /** Degrees clockwise. */
      rotation: 0 | 90 | 180 | 270;
      /** Mirrors the picture after it has been turned. */
      flip?: boolean;
    }
  | SpiffThumbnail
  | ({
      /** A text about the picture. */
      type: 'title' | 'description' | 'version' | 'creator' | 'copyright';
    } & SpiffText)
  | {
      /** When the picture was last changed. */
      type: 'time-stamp';
      /** As Date's toISOString() gives it. */
      time: string;
    }
  | {
      /** Whether the picture is authentic and protected. */
      type: 'protection';
      /** 0 to 3, as LEVAUT in T.84. */
      authenticity: number;
      /** COPYRID in T.84. */
      copyrightId?: number;
    }
  | ({
      /** Whom to ask about using the picture. */
      type: 'contact';
      /** REGCON in T.84. */
      country?: number;
      /** The number of the registration authority, REGAUT in T.84. */
      authority?: number;
      /** The number that it has given, REGID in T.84. */
      id?: number;
    } & SpiffText)
  | ({
      /** Where each tile lies in the file. A writer works that out itself. */
      type: 'tile-index';
      /** In bytes from the start of the file. */
      offsets?: number[];
    } & SpiffIndex)
  | ({
      /** Where each scan lies in the file. A writer works that out itself. */
      type: 'scan-index';
      /** In the order of the file. */
      scans?: SpiffScan[];
    } & SpiffIndex)
  | {
      /** Which set of pictures this one belongs to. */
      type: 'set-reference';
      /** Three of them. */
      numbers: number[];
    }
  | {
      /** An entry of any other kind. */
      type: 'other';
      /** Its number. */
      tag: number;
      /** Its bytes, with their padding. */
      data: Uint8Array;
    };

/** An entry as it crosses to and from C++. src/spiff/entry_fields.cpp names its fields. */
export interface RawEntry {
  tag: number;
  fields: Record<string, number>;
  /** What follows the fields. */
  data: Uint8Array;
  /** The same as a list, for a registration or an index. */
  items?: unknown[];
}
