import type { Command } from 'commander';
import { addCommand } from '../command.js';
import { withEnvironmentFlags } from '../environment-flags.js';
import { UsageError } from '../../internal.js';
import type { EnvironmentFlags } from '../../project/index.js';
import { checkEnvironment, endAs, maskedOutput, runChild, variablesOf } from '../../run/index.js';

interface RunFlags extends EnvironmentFlags {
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
