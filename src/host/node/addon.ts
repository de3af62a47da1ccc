import type { AddonResult } from '../host.js';
import { tracesEnv } from './trace-env.js';

const HOW_TO_BUILD = 'with a C++ compiler, `npx envish build:native` builds it';

export function loadAddon(): AddonResult {
  if (process.platform === 'win32') return { declined: 'the addon does not serve on Windows' };
  if (process.versions.bun) return { declined: 'Bun has its own process.env' };
  if (process.versions.deno) return { declined: 'Deno has its own process.env' };
  if (tracesEnv()) return { declined: "node --trace-env would miss the addon's reads" };

  const { existsSync } = process.getBuiltinModule('node:fs');
  const path = process.getBuiltinModule('node:path');
  const folder = typeof __dirname === 'string' && path.join(__dirname, '..', 'native');
  if (!folder || !existsSync(path.join(folder, 'build.js'))) {
    return { failed: 'envish is in a bundle, which has left the addon behind' };
  }

  const platform = `${process.platform}-${process.arch}`;
  const file = path.join(folder, 'prebuilds', platform, 'envish.node');
  if (!existsSync(file)) {
    return { failed: `the addon is not built for ${platform} (${HOW_TO_BUILD})` };
  }
  try {
    // This does not use require(), because bundlers would follow it, and each load needs its own record of what it has seen.
    const loaded = { exports: {} };
    process.dlopen(loaded, file);
    if ('isUnchangedAndUnset' in loaded.exports || 'declined' in loaded.exports) return loaded.exports as AddonResult;
    return { failed: `the addon is out of date (${HOW_TO_BUILD})` };
  } catch (error) {
    return { failed: `the addon did not load (${(error as Error).message}; ${HOW_TO_BUILD})` };
  }
}
