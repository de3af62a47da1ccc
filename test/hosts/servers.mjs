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

export async function freePort() {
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

/** Starts the command that `commandFor(port)` gives, and stops it after `visit(origin, output)`. `env` may take the port too. */
export async function withServer(commandFor, { cwd, env }, visit) {
  const port = await freePort();
  const [command, ...args] = commandFor(port);
  // In a process group of its own, so that the workers of a dev server end with it.
  const variables = typeof env === 'function' ? env(port) : env;
  const server = spawn(command, args, { cwd, env: { PATH: process.env.PATH, ...variables }, detached: true });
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
    if (server.exitCode === null && server.signalCode === null) process.kill(-server.pid, 'SIGKILL');
    await exited;
  }
}

/** Runs `check` until it passes, as after an edit that a dev server has yet to notice. */
export async function eventually(check) {
  const deadline = Date.now() + 120_000;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await setTimeout(200);
    }
  }
}

/** Gives what `visit(page, errors)` gives in Chromium. It fails if errors that the page did not catch are left in the list. */
export async function withPage(url, visit) {
  const { chromium } = createRequire(import.meta.url)(tool('playwright-core'));
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM ?? succeed('sh', ['-c', 'command -v chromium']).trim(),
    args: ['--disable-quic', `--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE ${LOOPBACK}`],
  });
  try {
    const page = await browser.newPage();
    const errors = [];
    page.setDefaultTimeout(120_000);
    page.on('pageerror', ({ message }) => errors.push(message));
    // Vue and Svelte only log a hydration that fails, and Chromium a script that the page's policy refuses.
    page.on(
      'console',
      (message) => /hydration|content security policy/i.test(message.text()) && errors.push(message.text()),
    );
    await page.goto(url);
    const result = await visit(page, errors);
    expect(errors).to.deep.equal([]);
    return result;
  } finally {
    await browser.close();
  }
}
