import type { Command } from 'commander';
import { addCommand } from '../command.js';
import { withEnvironmentFlags } from '../environment-flags.js';
import { UsageError } from '../../internal.js';
import type { EnvironmentFlags } from '../../project/index.js';
import { childEnvironment, type Ending, maskedOutput, runChild, StartError } from '../../run/index.js';
import { printError, printWarning } from '../output.js';

// The exit codes that shells use.
const EXIT_CANNOT_START = 126;
const EXIT_NOT_FOUND = 127;
const EXIT_BY_SIGNAL = 128;

// Of the other signals, some would dump this process's memory, and Node ignores some or starts its debugger.
const SAFE_TO_RAISE: readonly string[] = ['SIGHUP', 'SIGINT', 'SIGKILL', 'SIGTERM', 'SIGUSR2'];

interface RunFlags extends EnvironmentFlags {
  readonly redact?: boolean;
}

/** Ends this process by the signal that ended the child, so that a shell's loop stops on Ctrl-C, or gives an exit code. */
function endAs(ending: Ending): number {
  if (typeof ending === 'number') return ending;
  if (SAFE_TO_RAISE.includes(ending)) process.kill(process.pid, ending);
  // A container's first process gets here too, since its own signal does not end it.
  return EXIT_BY_SIGNAL + process.getBuiltinModule('node:os').constants.signals[ending];
}

async function run(flags: RunFlags, [program, ...args]: string[]): Promise<number> {
  if (!program) throw new UsageError('Give a command to start, as in: envish run -e .env -- node server.js');
  const environment = await childEnvironment(flags, printWarning);
  const output = flags.redact ? maskedOutput(environment, printWarning) : undefined;
  try {
    return endAs(await runChild({ program, args, env: environment.variables, output }));
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    printError(error.message);
    return error.isNotFound ? EXIT_NOT_FOUND : EXIT_CANNOT_START;
  }
}

export function addRun(program: Command): void {
  withEnvironmentFlags(addCommand(program, 'run', "start a command with the files' variables and the defaults", run))
    .usage('[options] -- <command...>')
    .argument('[command...]', 'the program and its arguments; no shell reads them')
    .option('--redact', "mask secrets in the command's output");
}
