import { join } from 'node:path';
import { projectWith } from './packed.mjs';
import { run } from './run.mjs';

/** A project with the packed package, and a function that runs its `envish` there. */
export function cliProject(files) {
  const folder = projectWith(files);
  const envish = (args, options) =>
    run(join(folder, 'node_modules/.bin/envish'), Array.isArray(args) ? args : args.split(' '), {
      cwd: folder,
      ...options,
    });
  return { folder, envish };
}

export function configOf(specs, options = '{}') {
  return `import { defineSchema } from 'envish';\nexport default defineSchema(${specs}, ${options});\n`;
}
