import { resolve } from 'node:path';
import { refuseOverwrite, shown, writeWhole } from '../files.js';
import { print } from '../output.js';
import type { ConfigFlag } from '../schema-file.js';
import { shellFlag } from '../shell.js';
import { check, type CheckFlags } from './check.js';

export interface BinstubFlags extends ConfigFlag {
  readonly app?: string;
  readonly dest: string;
  readonly groups?: string;
  readonly force?: boolean;
}

export function checkHeroku(flags: CheckFlags): Promise<number> {
  return check({ ...flags, stdin: true }, (schema) => ({
    remote: true,
    // A schema need not have a production group.
    groups: flags.groups ?? schema.groups.filter((group) => group === 'production'),
  }));
}

export function writeBinstub({ app, dest, groups, config, force }: BinstubFlags): number {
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
  writeWhole(path, `${script.join('\n')}\n`, 0o755);
  print(`wrote ${shown(path)}`);
  return 0;
}
