import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Copies what the package is made of, as it is built now, into `folder`. The copy has no `prepare` script: some versions
 * of npm run it whatever the flags, and it would empty dist/ under whoever is using it.
 */
export function copyPackage(folder) {
  const { scripts, ...manifest } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
  for (const name of [...manifest.files, 'README.md'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  const copy = { ...manifest, scripts: { ...scripts, prepare: undefined } };
  writeFileSync(join(folder, 'package.json'), `${JSON.stringify(copy, undefined, 2)}\n`);
  return folder;
}
