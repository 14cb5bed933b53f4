import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { statSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { Command } from 'commander';
import { concerning } from '../failure.js';
import { examples, parseInteger } from '../flags.js';
import { nameOfInput, withInput } from '../io/input.js';
import { withScratchFile } from '../io/output.js';
import { print, report } from '../io/terminal.js';
import { readHeaders } from '../survey.js';
import { viewerPage } from '../viewer/page.js';

interface Flags {
  port?: number;
  open: boolean;
}

const OPENERS: Partial<Record<string, string>> = { darwin: 'open', win32: 'explorer' };

function openInBrowser(url: string): void {
  const opener = process.env.BROWSER || (OPENERS[process.platform] ?? 'xdg-open');
  spawn(opener, [url], { stdio: 'ignore', detached: true })
    .on('error', () => report('no browser could be started: open that address in one'))
    .unref();
}

async function view(file: string, name: string, flags: Flags): Promise<void> {
  const { info, pages = [info] } = await withInput(file, (input) =>
    concerning(name, () => readHeaders(file, input)),
  );
  // The other commands need not load a web server.
  const { serveViewer } = await import('../viewer/server.js');
  const tiledPages = pages.map((each) => 'tiling' in each);
  const page = viewerPage(path.basename(name), info, tiledPages);
  const { url, server } = await serveViewer(path.resolve(file), page, flags.port ?? 0);
  print([url]);
  report('press Ctrl+C to stop');
  if (flags.open) openInBrowser(url);
  await once(server, 'close');
}

async function run(input: string, flags: Flags): Promise<void> {
  if (input !== '-' && statSync(input, { throwIfNoEntry: false })?.isFile()) {
    return view(input, input, flags);
  }
  // The page reads ranges, which a pipe cannot give.
  await withScratchFile(tmpdir(), async (copy) => {
    await withInput(input, (pipe) => writeFile(copy, pipe.chunks(), { flag: 'wx', mode: 0o600 }));
    await view(copy, nameOfInput(input), flags);
  });
}

export const viewCommand = new Command('view')
  .description('show a file in the browser, with its pages, and deep zoom if it is tiled')
  .argument('<in>', 'the file to read, or - for standard input')
  .option('--port <number>', 'on this machine (default: any free one)', parseInteger)
  .option('--no-open', 'only print the address')
  .addHelpText('after', examples('stillcodec view page.jbg', 'stillcodec view map.spf --no-open'))
  .action(run);
