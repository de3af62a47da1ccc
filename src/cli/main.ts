#!/usr/bin/env node
import { CommanderError } from 'commander';
import { isObject } from '../support/objects.js';
import { escapeControls, messageOf } from '../support/wording.js';
import { EXIT_BAD_CONFIG, EXIT_USAGE } from './exit.js';
import { printError } from './output.js';
import { createProgram } from './program.js';

function exitCodeFor(error: unknown): number {
  // Commander has printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT_USAGE;
  printError(escapeControls(messageOf(error)));
  // By shape, since the schema's errors may come from another copy of envish.
  const isBadConfig = isObject(error) && Array.isArray(error.issues) && error.name !== 'DefinitionError';
  return isBadConfig ? EXIT_BAD_CONFIG : EXIT_USAGE;
}

// As in `envish extract | head`.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

createProgram()
  .parseAsync()
  .catch((error: unknown) => {
    process.exitCode = exitCodeFor(error);
  });
