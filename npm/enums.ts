// The enumerations that cross to C++ as numbers: each name stands at the index of its enumerator.
// tests/js/enums.test.js holds every one to its header.
export const FORMATS = ['jpeg', 'jbig', 'fax', 'raw'] as const;
export const CONTAINERS = ['none', 'jfif', 'spiff', 'tiff'] as const;
export const UNITS = ['aspect', 'inch', 'centimeter'] as const;
export const TILINGS = ['simple', 'pyramidal', 'composite'] as const;
export const COLOR_SPACES = [
  'unknown',
  'bilevel',
  'gray',
  'ycbcr',
  'rgb',
  'cmyk',
  'ycck',
  'bilevel-inverted',
  'ycbcr-709',
  'ycbcr-601-video',
  'photo-ycc',
  'cmy',
  'cielab',
] as const;

export const OUTPUTS = ['rgba', 'native', 'planes'] as const;
export const COLOR_TARGETS = ['srgb', 'display-p3'] as const;
export const DEVICE_SPACES = ['gray', 'rgb', 'cmyk'] as const;
export const IDCTS = ['libjpeg', 'idct0'] as const;
export const PROGRESS = ['needs-input', 'stage-done', 'finished'] as const;
export const STAGES = ['rows', 'scan', 'layer', 'tile'] as const;
export const METADATA = ['icc', 'exif', 'comment', 'spiff-entry', 'xmp', 'iptc'] as const;
export const CHUNK_STATES = ['whole', 'cut', 'sparse', 'unlisted'] as const;
export const FAX_SCHEMES = ['mh', 'mr', 'mmr'] as const;
export const FLIPS = ['none', 'horizontal', 'vertical'] as const;
export const FORMS = ['interchange', 'abbreviated', 'tables'] as const;
export const TUNES = ['libjpeg', 'perceptual'] as const;
export const SCAN_SEARCHES = ['none', 'sampled', 'full'] as const;
export const REFINEMENTS = ['none', 'progressive', 'component'] as const;
export const PROCESS_KINDS = [
  'baseline',
  'sequential',
  'spectral-selection',
  'full-progression',
  'lossless',
] as const;

/** The tags of SPIFF's directory entries, from FIRST_TAG on. */
export const ENTRY_TYPES = [
  'transfer-characteristics',
  'component-registration',
  'orientation',
  'thumbnail',
  'title',
  'description',
  'time-stamp',
  'version',
  'creator',
  'protection',
  'copyright',
  'contact',
  'tile-index',
  'scan-index',
  'set-reference',
] as const;
export const FIRST_TAG = 2;
