// Includes and imports point one way, from the outer layers to the inner ones, and never in a circle.
import path from 'node:path';

// A folder may use those of earlier rows, and no other.
const LAYERS = [
  ['src/base'],
  ['src/entropy', 'src/dsp', 'src/color'],
  ['src/jpeg', 'src/jbig', 'src/fax', 'src/spiff', 'src/h263'],
  ['src/tiff'],
  ['src/image', 'src/wrap'],
  ['src/encode', 'src/rewrite', 'src/conformance'],
  ['src/api', 'bindings'],
  ['npm'],
  ['web'],
  ['demo'],
];

const folderOf = (file: string) => /^(src\/)?[^/]+/.exec(file)?.[0] ?? file;
const rankOf = (folder: string) => LAYERS.findIndex((row) => row.includes(folder));

function dependencies(file: string, text: string): string[] {
  const found = (pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);
  if (file.endsWith('.ts')) {
    return found(/(?:from|import)[ (]'(\.[^']*)'/g).map((name) =>
      path.posix.join(file, '..', name),
    );
  }
  return [
    ...found(/^#include "([^"]+)"/gm).map((name) =>
      name.startsWith('bindings/') ? name : `src/${name}`,
    ),
    ...found(/^#include <(emscripten[^>]*)>/gm).map((name) => `bindings/${name}`),
  ];
}

/** One sentence for each dependency of a file that points the wrong way. */
export function layeringFaults(file: string, text: string): string[] {
  const from = folderOf(file);
  if (rankOf(from) < 0) return file.startsWith('src/') ? [`${from} has no layer`] : [];
  return dependencies(file, text)
    .filter((dependency) => {
      const to = folderOf(dependency);
      // The demo's server and samples are tooling, and may use the project's other tooling.
      if (rankOf(to) < 0) return from !== 'demo';
      return to !== from && rankOf(to) >= rankOf(from);
    })
    .map((dependency) => `${file} must not depend on ${dependency}`);
}

/** One sentence for each circle of imports or includes among `texts`, which go by their paths. */
export function circles(texts: ReadonlyMap<string, string>): string[] {
  const found: string[] = [];
  const visited = new Set<string>();
  const visit = (file: string, trail: string[]) => {
    if (trail.includes(file)) {
      found.push(`a circle: ${[...trail.slice(trail.indexOf(file)), file].join(' -> ')}`);
    }
    if (visited.has(file)) return;
    visited.add(file);
    for (const dependency of dependencies(file, texts.get(file) ?? '')) {
      visit(dependency.replace(/\.js$/, '.ts'), [...trail, file]);
    }
  };
  for (const file of texts.keys()) visit(file, []);
  return found;
}
