// nginx and Apache on loopback, set up as their manuals show for a folder that any origin may read.
//
// Below /whole/ they ignore Range, and below /gzip/ they say that the files are compressed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { freePort, waitForPort } from './ports.js';
import { makeTemporaryFolder, removeFolder } from './programs.js';

interface Places {
  root: string;
  home: string;
  port: number;
}

const nginxSettings = ({ root, home, port }: Places) => `
  daemon off; pid ${home}/pid; error_log ${home}/errors; events {}
  http {
    log_format brief '$request_method $status $body_bytes_sent';
    access_log ${home}/log brief;
    ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((use) => `${use}_temp_path ${home};`).join(' ')}
    server {
      listen 127.0.0.1:${port}; root ${root}; expires 1h;
      add_header Access-Control-Allow-Origin *;
      location /whole/ { max_ranges 0; }
      location /gzip/ { add_header Access-Control-Allow-Origin *; add_header Content-Encoding gzip; }
    }
  }`;

const apacheSettings = ({ root, home, port }: Places) => `
  ${['mpm_event', 'authz_core', 'headers'].map((name) => `LoadModule ${name}_module /usr/lib/apache2/modules/mod_${name}.so`).join('\n')}
  ServerName localhost
  Listen 127.0.0.1:${port}
  ${process.getuid?.() === 0 ? 'User nobody\nGroup nogroup' : ''}
  DefaultRuntimeDir ${home}
  PidFile ${home}/pid
  ErrorLog ${home}/errors
  CustomLog ${home}/log "%m %>s %B"
  DocumentRoot ${root}
  Header set Access-Control-Allow-Origin *
  Header set Cache-Control max-age=3600
  <Location /whole/>
    MaxRanges none
  </Location>
  <Location /gzip/>
    Header set Content-Encoding gzip
  </Location>`;

const SERVERS = {
  nginx: { settings: nginxSettings, command: ['/usr/sbin/nginx', '-c'] },
  Apache: { settings: apacheSettings, command: ['/usr/sbin/apache2', '-DFOREGROUND', '-f'] },
};

export async function startServer(name: keyof typeof SERVERS, root: string) {
  const { settings, command } = SERVERS[name];
  const [home, port] = [makeTemporaryFolder(), await freePort()];
  chmodSync(root, 0o755); // Started by root, they read as another user.
  const file = path.join(home, 'settings');
  writeFileSync(file, settings({ root, home, port }));
  // Apache ends by signalling its whole process group.
  const server = spawn(command[0], [...command.slice(1), file], {
    stdio: 'inherit',
    detached: true,
  });
  await waitForPort(port, server);
  let taken = 0;
  return {
    url: `http://127.0.0.1:${port}/`,
    /** The requests since the last call. */
    takeLog() {
      const lines = readFileSync(path.join(home, 'log'), 'utf8').split('\n').slice(taken, -1);
      taken += lines.length;
      return lines
        .map((line) => line.split(' '))
        .map(([method, status, bytes]) => ({ method, status: +status, bytes: +bytes }));
    },
    async close() {
      server.kill();
      await once(server, 'exit');
      removeFolder(home);
    },
  };
}
