import { resolve } from 'node:path';
import type { Command } from 'commander';
import { addCommand, FORCE_FLAG, groupsOption, withVerdictFlags } from '../command.js';
import { productionGroups } from '../../deployment/index.js';
import { type ConfigFlag, displayPath, refuseOverwrite, writeAtomically } from '../../project/index.js';
import { print } from '../output.js';
import { shellFlag } from '../shell.js';
import { check, type CheckFlags } from './check.js';

interface BinstubFlags extends ConfigFlag {
  readonly app?: string;
  readonly dest: string;
  readonly groups?: string;
  readonly force?: boolean;
}

function checkHeroku(flags: CheckFlags): Promise<number> {
  return check({ ...flags, stdin: true }, (schema) => ({
    remote: true,
    // By now process.env holds the piped variables.
    groups: flags.groups ?? productionGroups(schema, process.env.ENVISH_GROUPS),
  }));
}

function writeBinstub({ app, dest, groups, config, force }: BinstubFlags): number {
  const path = resolve(dest);
  refuseOverwrite(path, force);
  const script = [
    '#!/bin/sh',
    "# Checks a Heroku app's config against the schema. Run it from the project's folder.",
    '# Arguments go to `heroku config`.',
    'set -eu',
    'PATH="$PWD/node_modules/.bin:$PATH"',
    `config=$(heroku config --json${shellFlag('app', app)} "$@")`,
    `printf '%s\\n' "$config" | envish check:heroku${shellFlag('groups', groups)}${shellFlag('config', config)}`,
  ];
  writeAtomically(path, `${script.join('\n')}\n`, 0o755);
  print(`wrote ${displayPath(path)}`);
  return 0;
}

export function addHeroku(program: Command): void {
  withVerdictFlags(
    addCommand(program, 'check:heroku', 'check the output of `heroku config --json`, piped in', checkHeroku),
  ).addOption(groupsOption('default,production'));
  addCommand(program, 'check:heroku:binstub', 'write a script that checks a Heroku app', writeBinstub)
    .option('-a, --app <name>', 'the Heroku app')
    .option('-d, --dest <file>', 'where to write it', 'bin/heroku-env-check')
    .addOption(groupsOption('default,production'))
    .option(...FORCE_FLAG);
}
