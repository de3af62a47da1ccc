// Real servers and a real browser, all on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createRequire } from 'node:module';
import { connect, createServer } from 'node:net';
import { setTimeout } from 'node:timers/promises';
import { expect } from 'chai';
import { succeed } from '../support/run.mjs';
import { tool } from './setup.mjs';

export const LOOPBACK = '127.0.0.1';

async function freePort() {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

async function isListening(port) {
  const socket = connect(port, LOOPBACK);
  try {
    return Boolean(await once(socket, 'connect'));
  } catch {
    return false;
  } finally {
    socket.destroy();
  }
}

/** Starts the command that `commandFor(port)` gives, and stops it after `visit(origin, output)`. */
export async function withServer(commandFor, { cwd, env }, visit) {
  const port = await freePort();
  const [command, ...args] = commandFor(port);
  const server = spawn(command, args, { cwd, env: { PATH: process.env.PATH, ...env } });
  const exited = once(server, 'exit');
  let output = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (chunk) => (output += chunk));
  try {
    while (!(await isListening(port))) {
      expect(server.exitCode ?? server.signalCode, output).to.equal(null);
      await setTimeout(100);
    }
    return await visit(`http://${LOOPBACK}:${port}`, () => output);
  } finally {
    server.kill('SIGKILL');
    await exited;
  }
}

/** Gives what `visit(page)` gives in Chromium, and fails on an error that the page does not catch. */
export async function withPage(url, visit) {
  const { chromium } = createRequire(import.meta.url)(tool('playwright-core'));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? succeed('sh', ['-c', 'command -v chromium']).trim(),
    args: ['--disable-quic', `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${LOOPBACK}`],
  });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await page.goto(url);
    return await visit(page).finally(() => expect(errors).to.deep.equal([]));
  } finally {
    await browser.close();
  }
}
