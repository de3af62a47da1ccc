import { ValidationError } from '../index.js';
import { escapeControls, isObject, messageOf } from '../internal.js';
import { EXIT_BAD_CONFIG, EXIT_USAGE } from './exit.js';
import { handleOutputErrors, printError } from './output.js';
import { runProgram } from './program.on-demand.js';
import { parsePlainRun, run } from './run.js';

function exitCodeFor(error: unknown): number {
  if (error instanceof ValidationError) process.stderr.write(error.message);
  else printError(escapeControls(messageOf(error)));
  // Not instanceof: the schema's errors may come from another copy of envish.
  const isBadConfig = isObject(error) && Array.isArray(error.issues) && error.name !== 'DefinitionError';
  return isBadConfig ? EXIT_BAD_CONFIG : EXIT_USAGE;
}

/** A config may have left a timer or a socket open, which would keep a finished command alive. */
async function exitWhenFlushed(): Promise<void> {
  handleOutputErrors();
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
  process.exit();
}

/** Runs the command that `words` name, and sets the exit code. */
export async function start(words: readonly string[]): Promise<void> {
  const plainRun = parsePlainRun(words);
  try {
    if (plainRun) process.exitCode = await run(...plainRun);
    else await runProgram(words);
  } catch (error) {
    process.exitCode = exitCodeFor(error);
  }
  setTimeout(() => void exitWhenFlushed()).unref();
}
