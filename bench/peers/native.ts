// Native libjbig and libtiff, through a small program that is compiled on first use.
import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inTemporaryFolder, ROOT, run } from '../../tests/support/programs.js';
import type { Peer } from '../harness/rows.js';
import { once } from './load.js';

const program = once(() => {
  const source = path.join(ROOT, 'bench', 'native', 'library_peer.cpp');
  const output = path.join(ROOT, 'build', 'library_peer');
  mkdirSync(path.dirname(output), { recursive: true });
  run('c++', ['-std=c++20', '-O2', source, '-o', output, '-ljbig', '-ltiff']);
  return output;
});

/** `task` is the arguments of bench/native/library_peer.cpp that precede the files. */
export function nativeLibrary(name: string, task: (string | number)[], files: Uint8Array[]): Peer {
  const milliseconds = () =>
    inTemporaryFolder((cwd) => {
      const names = files.map((file, index) => {
        writeFileSync(path.join(cwd, String(index)), file);
        return index;
      });
      return Number(run(program(), [...task, ...names], undefined, { cwd }).toString());
    });
  return { name, kind: 'native', milliseconds };
}
