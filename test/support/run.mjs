import { spawnSync } from 'node:child_process';
import { expect } from 'chai';
import { ROOT } from './files.mjs';

export const READER = process.env.ENVISH_READER === 'js' ? 'js' : 'native';

/** Runs a command with a bare environment, on the reader that the suite is running on. */
export function run(command, args, { env, ...options } = {}) {
  const variables = { PATH: process.env.PATH, ENVISH_READER: READER, ...env };
  const result = spawnSync(command, args, {
    cwd: ROOT,
    encoding: 'utf8',
    timeout: 300_000,
    ...options,
    env: variables,
  });
  if (result.error && result.error.code !== 'EPIPE') throw result.error;
  return result;
}

export function succeed(command, args, options) {
  const { status, signal, stdout, stderr } = run(command, args, options);
  expect(signal ?? status, `${stdout}${stderr}`).to.equal(0);
  return stdout;
}

/** What `body(envish, argument)` returns in a new process. It can use nothing from around it. */
export function inProcess(body, { argument, flags = [], node = process.execPath, ...options } = {}) {
  const call = `(${body})(require('envish'), ${JSON.stringify(argument)})`;
  const script = `Promise.resolve(${call}).then((result) => console.log(JSON.stringify(result ?? null)))`;
  return JSON.parse(succeed(node, [...flags, '-e', script], options));
}
