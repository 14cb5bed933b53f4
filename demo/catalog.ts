// The gallery, as both the page and the maker of its files know it.

export const SAMPLES = {
  progressive: {
    file: 'progressive.jpg',
    title: 'Progressive',
    standard: 'JPEG',
    about: 'A whole picture from the first few percent of the file. Each scan adds detail.',
    alt: 'A mountain path below limestone peaks',
  },
  hierarchical: {
    file: 'hierarchical.jpg',
    title: 'Hierarchical',
    standard: 'JPEG',
    about:
      'A small frame comes first. Each later one doubles the size and codes only the difference.',
    alt: 'Paintbrushes in blue, green, pink and yellow',
  },
  layers: {
    file: 'page.jbg',
    title: 'Document',
    standard: 'JBIG',
    about: 'A black-and-white page in five layers, from its outline to its last dot, without loss.',
    alt: 'A page of text about progressive coding, with a diagram and a halftone',
  },
  refined: {
    file: 'refined.jpg',
    title: 'Refined region',
    standard: 'T.84',
    about: 'After a coarse picture, the later frames spend their bytes on one rectangle.',
    alt: 'A waterfall, sharp in a blurred forest',
  },
  variable: {
    file: 'variable.jpg',
    title: 'Variable quality',
    standard: 'T.84',
    about:
      'Each block has a quantizer of its own: fine on the fruit, and coarse towards the edges.',
    alt: 'Half a fig in a red bowl',
  },
  deep: {
    file: 'phantom.jpg',
    title: '12-bit',
    standard: 'Lossless JPEG',
    about: '4096 levels of grey. Narrow the window to find the discs that 8 bits would hide.',
    alt: 'A drawn test phantom for a CT scanner',
  },
  composite: {
    file: 'composite.spf',
    title: 'Composite',
    standard: 'T.84 in SPIFF',
    about: 'Tiles of different sizes, resolutions and codings, overlapping on one grid.',
    alt: 'Three small pictures laid over a meadow of dandelions',
  },
  pyramid: {
    file: 'julia.spf',
    title: 'Deep zoom',
    standard: '262 megapixels',
    about:
      'One static file. Only the tiles in view are fetched, by HTTP range. Scroll or pinch to zoom.',
    alt: 'A Julia set',
  },
};

export type SampleName = keyof typeof SAMPLES;

export const PYRAMID_SIZE = { width: 20480, height: 12800 };

/** What status.json says. A static host has the file, and the demo's server answers in its place. */
export interface Status {
  /** Whether `?rate=` slows a response to that many bytes a second. */
  throttles: boolean;
  /** How much of the pyramid has been made, from 0 to 1. */
  pyramid: number;
}
