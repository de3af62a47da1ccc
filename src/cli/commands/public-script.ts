import type { Command } from 'commander';
import { publicScript } from '../../index.js';
import { type EnvironmentFlags, openProject, writeAtomically } from '../../project/index.js';
import { addCommand } from '../command.js';
import { withEnvironmentOrStdinFlags } from '../environment-flags.js';
import { print, printWarning } from '../output.js';

async function writePublicScript(flags: EnvironmentFlags & { readonly out?: string }): Promise<number> {
  const [schema, options] = await openProject(flags, printWarning);
  const script = publicScript(schema, options);
  if (flags.out === undefined) print(script);
  else writeAtomically(flags.out, `${script}\n`);
  return 0;
}

export function addPublicScript(program: Command): void {
  const description = 'check the public variables, and print the script that gives them to a client';
  withEnvironmentOrStdinFlags(addCommand(program, 'public-script', description, writePublicScript)).option(
    '-o, --out <file>',
    'write the script to a file, such as dist/env.js',
  );
}
