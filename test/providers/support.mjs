// Stand-ins for secret managers, and shorthands for calling a provider as a load does.
import { once } from 'node:events';
import { chmodSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setTimeout } from 'node:timers/promises';
import { folderWith } from '../support/files.mjs';

export const TOKEN = 'hvs.test-token-0123456789';

const servers = [];

export function closeServers() {
  for (const server of servers.splice(0)) server.close().closeAllConnections();
}

/** A server on loopback that records its requests. `handle` gives `[status, body, headers]`, or answers by itself. */
export async function serve(handle) {
  const requests = [];
  const server = createServer(async (incoming, response) => {
    const request = { url: incoming.url, headers: incoming.headers, body: await text(incoming) };
    const reply = await handle(request, response, requests.push(request));
    if (!Array.isArray(reply)) return;
    const [status, body = '', headers] = reply;
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { address: `http://127.0.0.1:${server.address().port}`, requests, server };
}

/** Answers as Vault does with a KV 2 engine at secret/, which holds `secrets` by path. */
export function kvReply({ url }, secrets) {
  if (url.startsWith('/v1/sys/internal/ui/mounts/')) {
    return [200, { data: { path: 'secret/', type: 'kv', options: { version: '2' } } }];
  }
  const secret = secrets[url.replace('/v1/secret/data/', '')];
  return secret ? [200, { data: { data: secret } }] : [404, { errors: [] }];
}

/** Sends the start of a reply, and then drops the connection. */
export function dieMidReply(response) {
  response
    .writeHead(200, { 'content-length': 1000 })
    .write('{"data":{"data":{"password":"hunt', () => response.destroy());
}

/** Sends a reply that never ends. */
export function flood(response) {
  const pour = () => response.write(Buffer.alloc(1 << 18, ' '));
  response.on('drain', pour).writeHead(200);
  pour();
}

/** Puts a shell script of that name first on the PATH. Gives its folder. */
export function installStandIn(name, script) {
  const folder = folderWith({ [name]: `#!/bin/sh\ncd "\${0%/*}"\n${script}\n` });
  chmodSync(join(folder, name), 0o755);
  process.env.PATH = `${folder}:${process.env.PATH}`;
  return folder;
}

export const contextOf = (signal = new AbortController().signal) => ({ signal });

/** A provider's result, with `{ error: message }` in place of each Error. */
export function plain(result) {
  const entries = Object.entries(result);
  return Object.fromEntries(
    entries.map(([key, each]) => [key, each instanceof Error ? { error: each.message } : each]),
  );
}

/** The value of one reference, `undefined` if it is not found, or `{ error: message }`. */
export async function resolveOne(provider, reference) {
  try {
    return plain(await provider.resolve([reference], contextOf()))[reference];
  } catch (error) {
    return { error: error.message };
  }
}

export async function until(condition) {
  const deadline = Date.now() + 60_000;
  while (!(await condition())) {
    if (Date.now() > deadline) throw new Error(`This did not happen within a minute: ${condition}`);
    await setTimeout(20);
  }
}

export const numbered = (count, make) => Array.from({ length: count }, (_, index) => make(index));
