import type { Command } from 'commander';
import { addCommand } from '../command.js';
import { UsageError } from '../exit.js';
import { endAs, runChild } from '../run/child.js';
import { checkEnvironment, variablesOf } from '../run/environment.js';
import { maskedOutput } from '../run/masked-output.js';
import { type SubjectFlags, withEnvironmentFlags } from '../subject.js';

interface RunFlags extends SubjectFlags {
  readonly redact?: boolean;
}

async function run(flags: RunFlags, [program, ...args]: string[]): Promise<number> {
  if (!program) throw new UsageError('Give a command to start, as in: envish run -e .env -- node server.js');
  const checked = await checkEnvironment(flags);
  const output = flags.redact ? maskedOutput(checked) : undefined;
  return endAs(await runChild({ program, args, env: variablesOf(checked), output }));
}

export function addRun(program: Command): void {
  withEnvironmentFlags(addCommand(program, 'run', "start a command with the files' variables and the defaults", run))
    .usage('[options] -- <command...>')
    .argument('[command...]', 'the program and its arguments; no shell reads them')
    .option('--redact', "mask secrets in the command's output");
}
