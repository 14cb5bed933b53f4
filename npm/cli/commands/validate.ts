import { Command } from 'commander';
import { validate, type ValidateOptions, type Validation } from '../../index.js';
import { concerning, EXIT_FAILURE, toFailure } from '../failure.js';
import { examples, limitsFlag, limitsOf, type CommonFlags } from '../flags.js';
import { nameOfInput, readInput } from '../io/input.js';
import { print, printJson, report } from '../io/terminal.js';

interface Flags extends CommonFlags {
  abbreviated?: boolean;
  tables?: string;
  json?: boolean;
}

type Verdict = Validation & { file: string };

function describe({ file, valid, format, process, spiff, findings }: Verdict): string[] {
  const name = nameOfInput(file);
  const kind = [format?.toUpperCase(), process && `process ${process}`, spiff && 'in SPIFF'];
  const count = `${findings.length} finding${findings.length === 1 ? '' : 's'}`;
  return [
    ...findings.map(
      ({ offset, clause, message, harmless }) =>
        `${name}:${offset}: ${harmless ? 'harmless: ' : ''}${message} (${clause})`,
    ),
    `${name}: ${valid ? `valid ${kind.filter(Boolean).join(' ')}` : `not valid, ${count}`}`,
  ];
}

async function judge(file: string, options: ValidateOptions): Promise<Verdict | undefined> {
  try {
    const bytes = await readInput(file);
    return { file, ...(await concerning(nameOfInput(file), () => validate(bytes, options))) };
  } catch (error) {
    report(toFailure(error).message);
    return undefined;
  }
}

async function run(files: string[], flags: Flags): Promise<void> {
  const tables = flags.tables === undefined ? undefined : await readInput(flags.tables);
  const options = { abbreviated: flags.abbreviated, tables, ...limitsOf(flags) };
  const verdicts: Verdict[] = [];
  for (const file of files) {
    const verdict = await judge(file, options);
    if (!verdict?.valid) process.exitCode = EXIT_FAILURE;
    if (verdict && flags.json) verdicts.push(verdict);
    else if (verdict) print(describe(verdict));
  }
  if (flags.json) printJson(verdicts);
}

export const validateCommand = new Command('validate')
  .description('check files against T.81, T.84 and T.82, and exit with 1 if any does not conform')
  .argument('<in...>', 'the files to read, or - for standard input')
  .option('--abbreviated', 'a JPEG may leave out its tables')
  .option('--tables <file>', 'the tables that it leaves out')
  .option('--json', 'print a JSON array, with an object for each file')
  .addOption(limitsFlag())
  .addHelpText(
    'after',
    examples('stillcodec validate photo.jpg', 'stillcodec validate archive/*.jbg --json'),
  )
  .action(run);
