// The gallery, as both the page and the maker of its files know it.

export const SAMPLES = {
  pyramid: {
    file: 'julia.spf',
    title: 'Zoom into one huge file',
    standard: 'JPEG pyramid, T.84',
    about:
      '262 megapixels, and no tile server: only what you see is fetched. Drag it, or click to zoom.',
    alt: 'A Julia set',
  },
  fax: {
    file: 'fax.tif',
    title: 'Read a fax',
    standard: 'TIFF, Group 4',
    about: 'Three pages in one file, as a fax service or an office scanner sends them.',
    alt: 'A fax about an order of paper',
  },
  layers: {
    file: 'page.jbg',
    title: 'Skim a scanned page',
    standard: 'JBIG in layers',
    about: 'The outline comes first, then the words, then every dot of the original.',
    alt: 'A page of text about progressive coding, with a diagram and a halftone',
  },
  deep: {
    file: 'phantom.jpg',
    title: 'Find faint detail in a scan',
    standard: '12-bit lossless JPEG',
    about:
      'The two inner rings are fainter than one step of an 8-bit picture. Compare “Full range”.',
    alt: 'A drawn test phantom for a CT scanner',
  },
  refined: {
    file: 'refined.jpg',
    title: 'Send only one part sharp',
    standard: 'Selective refinement, T.84',
    about: 'After a coarse picture, the rest of the bytes go to one rectangle.',
    alt: 'A waterfall, sharp in a blurred forest',
  },
  variable: {
    file: 'variable.jpg',
    title: 'Spend bytes on the subject',
    standard: 'Variable quantization, T.84',
    about: 'The quality changes from block to block: high on the fruit, and low towards the edges.',
    alt: 'Half a fig in a red bowl',
  },
  composite: {
    file: 'composite.spf',
    title: 'Keep a collage in one file',
    standard: 'Composite tiles, T.84',
    about: 'Four pictures on one grid, each at its own resolution and with its own coding.',
    alt: 'Three small pictures laid over a meadow of dandelions',
  },
  hierarchical: {
    file: 'hierarchical.jpg',
    title: 'Get every size from one file',
    standard: 'Hierarchical JPEG',
    about:
      'A small picture comes first. Each later one doubles the size and adds only what is new.',
    alt: 'Paintbrushes in blue, green, pink and yellow',
  },
  progressive: {
    file: 'progressive.jpg',
    title: 'See a photo as it arrives',
    standard: 'Progressive JPEG',
    about: 'Browsers do this too. With stillcodec, a script also gets the pixels of every step.',
    alt: 'A mountain path below limestone peaks',
  },
};

export type SampleName = keyof typeof SAMPLES;

/** The files that are not in the gallery. */
export const EXTRAS = { baseline: 'baseline.jpg', phone: 'phone.jpg' };

export const PYRAMID_SIZE = { width: 20480, height: 12800 };

/** What status.json says. A static host has the file, and the demo's server answers in its place. */
export interface Status {
  /** Whether `?rate=` slows a response to that many bytes a second. */
  throttles: boolean;
}
