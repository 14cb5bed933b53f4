// The `stillcodec` command.
import { readFileSync } from 'node:fs';
import { Command, CommanderError } from 'commander';
import { decodeCommand } from './commands/decode.js';
import { encodeCommand } from './commands/encode.js';
import { infoCommand } from './commands/info.js';
import { tileCommand } from './commands/tile.js';
import { transcodeCommand } from './commands/transcode.js';
import { validateCommand } from './commands/validate.js';
import { viewCommand } from './commands/view.js';
import { EXIT_USAGE, toFailure } from './failure.js';
import { examples } from './flags.js';
import { standardOutput } from './io/standard-output.js';
import { escapeControls, report } from './io/terminal.js';

const COMMANDS = [
  decodeCommand,
  encodeCommand,
  transcodeCommand,
  tileCommand,
  infoCommand,
  validateCommand,
  viewCommand,
];

function createProgram(): Command {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  const program = new Command('stillcodec')
    .description('Reads and writes JPEG (all 29 processes), T.84 tiles and SPIFF, JBIG and fax.')
    .version((JSON.parse(manifest) as { version: string }).version)
    .exitOverride()
    .configureOutput({
      writeOut: (text) => standardOutput.write(text),
      outputError: (text, write) => write(text.split('\n').map(escapeControls).join('\n')),
    })
    .addHelpText(
      'after',
      examples(
        'stillcodec decode photo.jpg photo.png',
        'stillcodec encode photo.png photo.jpg --quality 85 --progressive',
        'stillcodec info photo.jpg --segments',
        'stillcodec help encode',
      ),
    );
  for (const command of COMMANDS) program.addCommand(command.copyInheritedSettings(program));
  return program;
}

function fail(error: unknown): void {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
    return;
  }
  const failure = toFailure(error);
  report(failure.message);
  process.exitCode = failure.exitCode;
}

// A reader that has seen enough, such as `head`, is no error.
standardOutput.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') fail(toFailure(error, 'standard output'));
  process.exit();
});

createProgram().parseAsync().catch(fail);
