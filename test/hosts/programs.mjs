import { join } from 'node:path';
import { folderWith } from '../support/files.mjs';
import { succeed } from '../support/run.mjs';

/** Has micromamba install conda-forge's packages, such as `nodejs=22.22.3`, in a scratch folder. Gives its `bin`. */
export function installPrograms(...packages) {
  const prefix = join(folderWith(), 'programs');
  const flags = ['--yes', '--quiet', '--prefix', prefix, '--override-channels', '--channel', 'conda-forge'];
  succeed('micromamba', ['create', ...flags, ...packages], { env: process.env });
  return join(prefix, 'bin');
}
