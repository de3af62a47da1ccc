// Finds the place for the check that runs when a server starts. It depends on the version of Next.js.
import { existsSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { throwProblem } from '../bundling/index.js';
import { isFile } from '../project/index.js';

const DEFAULT_EXTENSIONS = ['ts', 'tsx', 'js', 'jsx'];

/** Whether the app's Next.js has the option `instrumentationInject`. Throws if it is too old for the plugin. */
export function canInjectInstrumentation(appFolder: string): boolean {
  const { version } = createRequire(join(appFolder, 'next.config.js'))('next/package.json') as { version: string };
  const [major = 0, minor = 0] = version.split('.').map(Number);
  if (major < 16) {
    throwProblem(
      `withEnvish() needs Next.js 16 or later, and this is ${version}. ` +
        'Upgrade it, or see "Without a plugin" in envish/docs/guides/frameworks.md.',
    );
  }
  return major > 16 || minor >= 5;
}

/** The real path of the app's own instrumentation file. Next.js looks for it beside the folder `app` or `pages`. */
export function findInstrumentationFile(appFolder: string, extensions = DEFAULT_EXTENSIONS): string | undefined {
  const hasRoutes = ['app', 'pages'].some((name) => existsSync(join(appFolder, name)));
  const folder = hasRoutes ? appFolder : join(appFolder, 'src');
  const path = extensions.map((extension) => join(folder, `instrumentation.${extension}`)).find(isFile);
  return path && realpathSync(path);
}

/** With `runtime: true` the check also gives client components their values on the server, so it is required. */
export function reportMissingInstrumentation(runtime: boolean): void {
  const advice =
    'Before Next.js 16.5, the variables are checked at the start only if the app has an instrumentation file. ' +
    'Create instrumentation.ts beside the folder app or pages. It can be empty.';
  if (runtime) throwProblem(advice);
  console.warn(`envish: ${advice}`);
}
