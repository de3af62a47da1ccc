import { CommanderError } from 'commander';
import { ValidationError } from '../index.js';
import { escapeControls, isObject, messageOf } from '../internal.js';
import { spellOut } from './arguments.js';
import { EXIT_BAD_CONFIG, EXIT_USAGE } from './exit.js';
import { printError } from './output.js';
import { createProgram } from './program.js';

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  if (error instanceof ValidationError) process.stderr.write(error.message);
  else printError(escapeControls(messageOf(error)));
  // Not instanceof: the schema's errors may come from another copy of envish.
  const isBadConfig = isObject(error) && Array.isArray(error.issues) && error.name !== 'DefinitionError';
  return isBadConfig ? EXIT_BAD_CONFIG : EXIT_USAGE;
}

/** A config may have left a timer or a socket open, which would keep a finished command alive. */
async function exitWhenFlushed(): Promise<void> {
  for (const stream of [process.stdout, process.stderr]) await new Promise((flushed) => stream.write('', flushed));
  process.exit();
}

function onOutputError({ code }: NodeJS.ErrnoException): void {
  // The reader has stopped reading, as in `envish extract | head`.
  if (code === 'EPIPE') return;
  printError(`The output cannot be written: ${code}.`);
  process.exit(EXIT_USAGE);
}

/** Runs the command that `words` name, and sets the exit code. */
export async function start(words: readonly string[]): Promise<void> {
  process.stdout.on('error', onOutputError);
  const program = createProgram(words);
  try {
    await program.parseAsync(spellOut(program, words), { from: 'user' });
  } catch (error) {
    process.exitCode = exitCodeFor(error);
  }
  setTimeout(() => void exitWhenFlushed()).unref();
}
