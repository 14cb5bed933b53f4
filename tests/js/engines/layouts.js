// Ordinary layouts of a picture of 320 x 240. In each, `[attributes | style]` stands for the picture.
const box = (style, inside) => `<div style="${style}">${inside}</div>`;
const text = '<p style="margin:0">Some words beside it</p>';
const flex = (style, inside) => box(`display:flex;${style}`, inside);
const column = (style, inside) => flex(`flex-direction:column;${style}`, inside);
const grid = (columns, inside, style = '') =>
  box(`display:grid;grid-template-columns:${columns};${style}`, inside);
const table = (style, cell) =>
  `<table style="${style}"><tr><td>${cell}</td><td>Some words</td></tr></table>`;
const frame = (inside) => box('position:relative;width:500px;height:300px', inside);
const FLUID = 'max-width:100%;height:auto';

export const LAYOUTS = {
  'no style': '[|]',
  'in a line of text': 'Before [height=20|] after',
  'vertical-align': 'Before [height=40|vertical-align:middle] after',
  'width attribute': '[width=160|]',
  'height attribute': '[height=100|]',
  'both attributes': '[width=100 height=100|]',
  'percentage attribute': '[width=25%|]',
  'attributes of another shape, height: auto': '[width=100 height=100|height:auto]',
  'attributes, fluid': box('width:200px', `[width=640 height=480|${FLUID}]`),
  'wider than its parent': box('width:200px', '[|]'),
  'width: 100%': '[|width:100%]',
  'height: 100%': box('height:150px', '[|height:100%]'),
  'height: 100% of no height': '[|height:100%]',
  'aspect-ratio': '[|width:200px;aspect-ratio:1]',
  'aspect-ratio alone': '[|aspect-ratio:2]',
  'aspect-ratio with auto': '[|width:200px;aspect-ratio:auto 1]',

  'max-width': '[|max-width:200px]',
  'max-height': '[|max-height:120px]',
  'both maxima': '[|max-width:200px;max-height:90px]',
  'both maxima, in percent': box('width:400px;height:150px', '[|max-width:100%;max-height:100%]'),
  'max-width and a height': '[height=240|max-width:200px]',
  'max-height and a width': '[|width:100%;max-height:100px]',
  'both maxima, with padding': '[|max-width:900px;max-height:900px;padding:20px]',
  'both maxima, of the viewport': '[|max-width:90vw;max-height:20vh]',
  'min-width': '[|min-width:400px]',
  'min-height': '[|min-height:300px]',
  'both minima, in percent': frame('[|min-width:100%;min-height:100%]'),
  'min-width and max-height': '[|min-width:400px;max-height:100px]',

  'display: inline': 'Before [|display:inline] after',
  'display: inline with a width': 'Before [width=80|display:inline;margin-inline:9px] after',
  'display: block': '[|display:block]',
  'block with a height': '[|display:block;height:90px]',
  'block, centred': '[|display:block;margin:auto]',
  'block, all auto': `[width=32 height=24|display:block;width:auto;${FLUID}]`,
  'block, auto under max-height': '[|display:block;width:auto;max-height:400px]',
  float: `[width=100|float:right]${text}`,
  'in a float': box('float:left', `[|${FLUID}]`),
  'in an inline-block': box('display:inline-block', '[|width:100%]'),
  'in columns': box('columns:3', `[|${FLUID}]`),

  padding: '[|padding:20px]',
  'padding, border and width': '[|width:400px;padding:5px;border:3px solid]',
  'padding, border and height': '[|height:100px;padding:15px;border:3px solid]',
  'border-box': '[|box-sizing:border-box;width:200px;padding:20px]',
  'border-box, fluid': box('width:200px', `[|box-sizing:border-box;padding:20px;${FLUID}]`),
  'border-box with a height': '[|box-sizing:border-box;height:100px;padding:20px]',

  'flex row': flex('', `[|]${text}`),
  'flex row, too narrow': flex('width:200px', `[|]${text}`),
  'flex row, fluid': flex('width:200px', `[|${FLUID}]${text}`),
  'flex row, min-width: 0': flex('width:300px;align-items:start', `[|min-width:0]${text}`),
  'flex row, stretched': flex('height:120px', `[|]${text}`),
  'flex row, stretched by text': flex('', `[width=100|]${box('height:200px', '')}`),
  'flex row, centred': flex('height:400px;align-items:center;justify-content:center', '[|]'),
  'flex row with a width, too narrow': flex('width:150px', `[width=120|]${text}`),
  'flex row with a height': flex('', `[height=60|]${text}`),
  'flex row, with padding': flex('', `[|padding:20px]${text}`),
  'flex row, centred and fitted': flex(
    'height:150px;align-items:center',
    '[|max-width:100%;max-height:100%]',
  ),
  'flex: 1': flex('', '[|flex:1]'),
  'flex: 1, too narrow': flex('width:200px', `[|flex:1]${text}`),
  'flex: 1, twice': flex('', '[|flex:1;min-width:0][|flex:1;min-width:0]'),
  'flex: 1, at the start': flex('align-items:start', '[|flex:1]'),
  'flex, width: 100%, twice': flex('width:400px', '[|width:100%][|width:100%]'),
  'flex, wrapping': flex('flex-wrap:wrap', '[|height:150px;flex-grow:1]'.repeat(4)),
  'flex column': column('', `[|]${text}`),
  'flex column, centred': column('align-items:center', `[|]${text}`),
  'flex column, too low': column('height:150px', `[|]${text}`),
  'flex column, flex: 1': column('height:200px', `[|flex:1;min-height:0]${text}`),
  'in a flex item, fluid': flex('width:300px', box('', `[|${FLUID}]`) + text),

  grid: grid('1fr', '[|]'),
  'grid, too narrow': grid('1fr 1fr', '[|][|]', 'width:400px'),
  'grid, fluid': grid('1fr 1fr 1fr', `[|${FLUID}]`.repeat(3)),
  'grid, fluid with attributes': grid('1fr 1fr', `[width=640 height=480|${FLUID}]${text}`),
  'grid, fluid in a cell': grid('1fr 1fr 1fr', box('', `[|${FLUID}]`).repeat(3)),
  'grid, width: 100%': grid('repeat(4, 1fr)', '[|width:100%]'.repeat(4)),
  'grid, filled': grid('1fr 1fr', '[|width:100%;height:100%]', 'grid-auto-rows:100px'),
  'grid, in a tall row': grid('1fr 1fr', `[|]${box('height:400px', '')}`),
  'grid, auto column': grid('auto 1fr', `[height=60|]${text}`),
  'grid, centred': grid('1fr', '[|]', 'place-items:center;height:400px'),
  'grid, stretched': grid('1fr', '[|justify-self:stretch]'),

  'table cell': table('', '[|]'),
  'table cell, fluid': table('width:200px', `[|${FLUID}]`),
  'table cell, fluid with attributes': table('width:200px', `[width=320 height=240|${FLUID}]`),
  'table cell, width: 100%': table('width:200px', '[|width:100%]'),
  'table cell, fixed layout': table('width:200px;table-layout:fixed', `[|${FLUID}]`),

  absolute: frame('[|position:absolute;right:0;bottom:0]'),
  'absolute, inset: 0': frame('[|position:absolute;inset:0]'),
  'absolute, centred': frame('[|position:absolute;inset:0;margin:auto]'),
  'absolute, filling': frame('[|position:absolute;inset:0;width:100%;height:100%]'),
  'absolute, with a height': frame('[|position:absolute;left:50%;height:100%]'),
  'absolute, with a width': frame('[|position:absolute;inset:0;width:100px]'),
  'absolute, near an edge': frame(`[|position:absolute;left:400px;${FLUID}]`),
};

/** The HTML of a layout, with elements of this name. */
export const markup = (layout, name, src) =>
  layout.replace(
    /\[(.*?)\|(.*?)\]/g,
    (_, attributes, style) =>
      `<${name} src="${src}" ${attributes} style="${style}">${name === 'img' ? '' : `</${name}>`}`,
  );
