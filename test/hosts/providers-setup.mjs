// The programs and servers that the providers' host tests share.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocksOf } from '../docs/blocks.mjs';
import { ROOT } from '../support/files.mjs';
import { installPrograms } from './programs.mjs';
import { withServer } from './servers.mjs';

const PACKAGES = ['vault=2.0.1', 'go-sops=3.13.1', 'age=1.3.1', 'moto=5.1.22', 'flask=3.1.3', 'flask-cors=6.0.2'];

let bin;

/** The folder of vault, sops, age-keygen and moto_server, which are installed at the first call. */
export function programsFolder() {
  return (bin ??= installPrograms(...PACKAGES));
}

export function program(name) {
  return join(programsFolder(), name);
}

/** The files that the manual's page on providers shows, by name. */
export function filesOfManual() {
  const blocks = blocksOf(readFileSync(join(ROOT, 'docs/guides/providers.md'), 'utf8'));
  return Object.fromEntries(blocks.flatMap(({ file, code }) => (file ? [[file, code]] : [])));
}

/** Starts a server as withServer does, and leaves it running until `stop()`. */
export function startServer(commandFor, options) {
  return new Promise((resolve, reject) => {
    const ended = withServer(commandFor, options, (origin, output) => {
      return new Promise((end) => resolve({ origin, output, stop: () => (end(), ended) }));
    });
    ended.catch(reject);
  });
}

/** Sets variables in this process for the tests of the enclosing `describe`. */
export function useVariables(getVariables) {
  let saved;
  before(() => {
    saved = { ...process.env };
    Object.assign(process.env, getVariables());
  });
  after(() => {
    for (const name of Object.keys(process.env)) if (!Object.hasOwn(saved, name)) delete process.env[name];
    Object.assign(process.env, saved);
  });
}
