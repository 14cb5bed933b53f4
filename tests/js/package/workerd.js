// Runs a project's edge.js in workerd, the runtime of Cloudflare Workers.
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createInterface } from 'node:readline';
import workerd from 'workerd';
import { tool } from './project.js';

function bundle(project, flags) {
  // As Wrangler bundles.
  const bundling = [
    '--bundle',
    '--format=esm',
    '--conditions=workerd,worker,browser',
    '--loader:.wasm=copy',
  ];
  project.run(tool('esbuild'), 'edge.js', ...bundling, '--outfile=edge/main.js');
  const binaries = readdirSync(project.path('edge')).filter((name) => name.endsWith('.wasm'));
  project.write({
    'edge/config.capnp': `
      using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (
        services = [(name = "main", worker = (
          compatibilityDate = "2026-01-01",
          compatibilityFlags = ${JSON.stringify(flags)},
          modules = [
            (name = "main.js", esModule = embed "main.js"),
            ${binaries.map((name) => `(name = "${name}", wasm = embed "${name}")`).join()}]))],
        sockets = [(name = "http", address = "127.0.0.1:0", http = (), service = "main")]);`,
  });
}

/** On loopback, at a port that it chooses and reports. */
export async function startWorkerd(project, flags = []) {
  bundle(project, flags);
  const args = ['serve', project.path('edge/config.capnp'), '--control-fd=3'];
  const server = spawn(workerd, args, {
    stdio: ['ignore', 'ignore', 'inherit', 'pipe'],
  });
  for await (const line of createInterface({ input: server.stdio[3] })) {
    return {
      url: `http://127.0.0.1:${JSON.parse(line).port}/`,
      stop: () => server.kill('SIGKILL'),
    };
  }
  throw new Error('workerd did not start');
}
