import type { Command } from 'commander';
import { addCommand } from '../command.js';
import { withEnvironmentFlags } from '../environment-flags.js';
import { run } from '../run.js';

export function addRun(program: Command): void {
  withEnvironmentFlags(addCommand(program, 'run', "start a command with the files' variables and the defaults", run))
    .usage('[options] -- <command...>')
    .argument('[command...]', 'the program and its arguments; no shell reads them')
    .option('--redact', "mask secrets in the command's output");
}
