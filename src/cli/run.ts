import { UsageError } from '../internal.js';
import type { EnvironmentFlags } from '../project/index.js';
import { childEnvironment, type Ending, maskedOutput, runChild, StartError, usesSchema } from '../run/index.js';
import { handleOutputErrors, printError, printWarning } from './output.js';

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

/** What `envish run` does once its arguments are parsed. */
export async function run(flags: RunFlags, [program, ...args]: readonly string[]): Promise<number> {
  if (!program) throw new UsageError('Give a command to start, as in: envish run -e .env -- node server.js');
  const hasSchema = usesSchema(flags);
  // A schema is the user's code, and may print.
  if (hasSchema) handleOutputErrors();
  let hasWarned = false;
  const warn: typeof printWarning = (warning) => {
    hasWarned = true;
    printWarning(warning);
  };
  const environment = await childEnvironment(flags, hasSchema, warn);
  const output = flags.redact ? maskedOutput(environment, warn) : undefined;
  try {
    const code = endAs(await runChild({ program, args, env: environment.variables, output }));
    // Exiting at once saves a millisecond, but would cut off a warning or a schema's own output that is not yet written.
    return hasWarned || hasSchema ? code : process.exit(code);
  } catch (error) {
    if (!(error instanceof StartError)) throw error;
    printError(error.message);
    return error.isNotFound ? EXIT_NOT_FOUND : EXIT_CANNOT_START;
  }
}

/**
 * Parses `run [-e FILE]... [--expand] [--] COMMAND`, and gives `undefined` for any other words. Scripts in a
 * package.json mostly use this form, and loading commander would make it an eighth slower.
 */
export function parsePlainRun([name, ...words]: readonly string[]): Parameters<typeof run> | undefined {
  if (name !== 'run') return undefined;
  let flags: RunFlags = {};
  while (words[0]?.startsWith('-')) {
    const word = words.shift();
    if (word === '--') break;
    if (word === '--expand') {
      flags = { ...flags, expand: true };
    } else if ((word === '-e' || word === '--env-file') && words[0] && !words[0].startsWith('-')) {
      flags = { ...flags, envFile: [...(flags.envFile ?? []), words.shift()!] };
    } else {
      return undefined;
    }
  }
  return [flags, words];
}
