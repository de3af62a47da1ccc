// Windows' Node, under Wine.
import { closeSync, openSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { folderWith } from '../support/files.mjs';
import { run } from '../support/run.mjs';
import { installPrograms } from './programs.mjs';

/** Installs both. `node(args, options)` runs Node and gives its status and output. `stop()` ends Wine's server. */
export function startWindows() {
  const home = folderWith();
  const settings = {
    HOME: home,
    WINEPREFIX: join(home, 'wine'),
    WINEDEBUG: '-all',
    WINEDLLOVERRIDES: 'mscoree=;mshtml=',
  };
  const nodeFolder = dirname(installPrograms('--platform=win-64', '--no-deps', 'nodejs=20.20.0'));

  // Node under Wine cannot use a Unix pipe, so its three streams are files.
  function wine(args, { env, input = '', ...options } = {}) {
    const folder = folderWith({ stdin: input, stdout: '', stderr: '' });
    const stdio = ['stdin', 'stdout', 'stderr'].map((name) => openSync(join(folder, name), 'r+'));
    const variables = { ...settings, WINEPATH: nodeFolder, LANG: 'C.UTF-8', ENVISH_READER: 'js', ...env };
    const { status } = run('wine', args, { ...options, stdio, env: variables });
    stdio.forEach((descriptor) => closeSync(descriptor));
    const textOf = (name) => readFileSync(join(folder, name), 'utf8');
    return { status, stdout: textOf('stdout'), stderr: textOf('stderr') };
  }

  wine(['wineboot', '--init']);
  wine(['winecfg', '-v', 'win10']);
  return {
    nodeFolder,
    node: (args, options) => wine([join(nodeFolder, 'node.exe'), ...args], options),
    stop: () => run('wineserver', ['--kill'], { env: settings }),
  };
}
