// The demo's server over a folder with the built browser scripts, an empty page and a test's files.
import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { serveDemo, type DemoServer } from '../../demo/server.js';
import { makeTemporaryFolder, removeFolder, ROOT } from './programs.js';

const PAGE = `<!doctype html><title>Test</title><link rel="icon" href="data:,">
<script type="module" src="browser/web.js"></script>`;

export interface ViewerSite extends DemoServer {
  put(name: string, content: string | Uint8Array): void;
}

export async function serveViewer(): Promise<ViewerSite> {
  const root = makeTemporaryFolder();
  for (const name of [
    'browser',
    'decoder.wasm',
    'encoder.wasm',
    'color.wasm',
    'tiff.wasm',
    'inflate.js',
  ]) {
    cpSync(path.join(ROOT, 'dist', name), path.join(root, name), { recursive: true });
  }
  const put: ViewerSite['put'] = (name, content) => writeFileSync(path.join(root, name), content);
  put('index.html', PAGE);
  const server = await serveDemo(root, 0);
  return {
    url: server.url,
    put,
    close() {
      server.close();
      removeFolder(root);
    },
  };
}
