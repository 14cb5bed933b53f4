// The Emscripten build, through CMake.
import { copyFileSync, existsSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { fromRoot, run } from '../process.js';
import { isOnPath } from '../requirements.js';

export const MODULES = ['decoder', 'tiff', 'encoder', 'tools', 'color'];

const env = {
  // Debian's Emscripten finds its JavaScript libraries only through this, unless Node is Debian's.
  NODE_PATH: [process.env.NODE_PATH, '/usr/share/nodejs'].filter(Boolean).join(path.delimiter),
  // With this, a build in another folder, as for an install from git, reuses compiled objects.
  CCACHE_BASEDIR: fromRoot(),
};

export function wasmOutput(file: string): string {
  return fromRoot('build', 'wasm', 'bindings', file);
}

export interface LinkOptions {
  quick?: boolean;
  profile?: boolean;
}

async function configureWasm({ quick, profile }: LinkOptions): Promise<void> {
  const flags = `${quick ? '-O1' : '-O3'}${profile ? ' --profiling-funcs' : ''}`;
  const cmake = ['cmake', '-S', '.', '-B', 'build/wasm', '-G', 'Ninja'];
  // Only in a new folder: changing the launcher would compile everything again.
  if (isOnPath('ccache') && !existsSync(fromRoot('build', 'wasm', 'CMakeCache.txt'))) {
    cmake.push('-DCMAKE_CXX_COMPILER_LAUNCHER=ccache');
  }
  await run('emcmake', [...cmake, `-DSTILLCODEC_LINK_FLAGS=${flags}`], { env, quiet: true });
}

export async function buildWasm(modules: string[], options: LinkOptions): Promise<void> {
  await configureWasm(options);
  await run('cmake', ['--build', 'build/wasm', '--target', ...modules], { env });
  mkdirSync(fromRoot('dist'), { recursive: true });
  for (const name of modules) {
    copyFileSync(wasmOutput(`${name}.wasm`), fromRoot('dist', `${name}.wasm`));
  }
}
