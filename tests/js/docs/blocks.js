// The fenced code blocks of the README and docs/, and where each is to run.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { ROOT } from '../../support/programs.js';

// A sample is for a page if it uses one, or loads something by a relative URL.
// An option that is called `window` does not count.
const NEEDS_PAGE = /\b(document|window|Worker|customElements)\b(?!:)|\b(fetch|openTiled)\('/;

function kindOf(language, code) {
  if (language === 'js') return NEEDS_PAGE.test(code) ? 'page' : 'node';
  return language;
}

function blocksOf(page) {
  const text = readFileSync(path.join(ROOT, page), 'utf8');
  return [...text.matchAll(/^ *```(\w*)\n(.*?)^ *```$/gms)]
    .map(({ 1: language, 2: code, index }) => ({
      line: text.slice(0, index).split('\n').length,
      kind: kindOf(language, code),
      code,
      prints: [...code.matchAll(/(?:\/\/|#) Prints: (.*)/g)].map((match) => match[1]),
    }))
    .filter(({ kind }) => kind !== 'text');
}

export const PAGES = [
  'README.md',
  ...readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`),
]
  .filter((page) => page.endsWith('.md') && existsSync(path.join(ROOT, page)))
  .map((page) => [page, blocksOf(page)])
  .filter(([, blocks]) => blocks.length > 0);
