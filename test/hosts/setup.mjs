// The hosts are installed in scratch folders, so that the project's own install stays small.
import { join } from 'node:path';
import { folderWith, writeFiles } from '../support/files.mjs';
import { npm, tarball } from '../support/packed.mjs';
import { installPrograms } from './programs.mjs';

const TOOLS = {
  bun: 'npm:@oven/bun-linux-x64@1.5.0',
  deno: 'npm:@deno/linux-x64-glibc@2.9.6',
  pnpm: 'npm:@pnpm/exe.linux-x64@12.30.1',
  'npm-12': 'npm:npm@12.2.3',
  'yarn-1': 'npm:yarn@1.22.22',
  'yarn-4': 'npm:@yarnpkg/cli-dist@4.18.1',
  jest: '30.5.2',
  'jest-environment-jsdom': '30.5.2',
  jsdom: '26.1.0',
  vitest: '4.1.12',
  vite: '8.4.4',
  workerd: 'npm:@cloudflare/workerd-linux-64@1.20261211.1',
  'workers-types': 'npm:@cloudflare/workers-types@5.20261217.1',
  'playwright-core': '1.66.1',
  '@types/node': '20.19.43',
  'typescript-5.4': 'npm:typescript@5.4.5',
  'typescript-5.9': 'npm:typescript@5.9.3',
  'typescript-7': 'npm:typescript@7.1.2',
};

export const NODE_VERSIONS = ['20.19.3', '22.22.3', '24.16.0', '26.10.0'];

const nodes = new Map();

/** The path of that version of Node, which is installed at the first call. */
export function nodeOf(version) {
  if (!nodes.has(version)) nodes.set(version, join(installPrograms(`nodejs=${version}`), 'node'));
  return nodes.get(version);
}

/** A project into which npm has installed the packed package and every host, with install scripts off. */
export const project = folderWith();

export function tool(path) {
  return join(project, 'node_modules', path);
}

/** Has npm install these packages and the packed one in a folder. */
export function installIn(folder, packages) {
  writeFiles(folder, {
    'package.json': JSON.stringify({ dependencies: { ...packages, envish: `file:${tarball()}` } }),
  });
  npm(['install', '--ignore-scripts', '--no-bin-links', '--no-audit', '--no-fund', '--no-update-notifier'], folder);
  return folder;
}

export const mochaHooks = { beforeAll: () => void installIn(project, TOOLS) };
