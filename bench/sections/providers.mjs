import { once } from 'node:events';
import { createServer } from 'node:http';
import { defineSchema } from 'envish';
import { vault } from 'envish/providers';
import { contrast, printRow } from '../compare.mjs';

const SECRETS = 50;
const LATENCY_MS = 50;
const NAMES = Array.from({ length: SECRETS }, (_, n) => `KEY_${n}`);

/** Answers as Vault's KV 2 engine does, each time after the latency. Every secret holds every name. */
async function startSlowVault() {
  const mount = JSON.stringify({ data: { path: 'secret/', type: 'kv', options: { version: '2' } } });
  const secret = JSON.stringify({
    data: { data: Object.fromEntries(NAMES.map((name) => [name, `value-of-${name}`])) },
  });
  const server = createServer(({ url }, response) => {
    server.requestCount++;
    setTimeout(() => response.end(url.startsWith('/v1/sys/') ? mount : secret), LATENCY_MS);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server;
}

async function nanosecondsOf(body) {
  const start = process.hrtime.bigint();
  await body();
  return Number(process.hrtime.bigint() - start);
}

/** A whole loadAsync of 50 secrets behind 50 ms, against a loop that fetches them in turn. */
export async function run() {
  const server = await startSlowVault();
  const address = `http://127.0.0.1:${server.address().port}`;
  const schema = defineSchema(Object.fromEntries(NAMES.map((name) => [name, {}])));
  const references = Object.fromEntries(NAMES.map((name) => [name, `ref+vault://secret/${name}#/${name}`]));
  try {
    const inTurn = await nanosecondsOf(async () => {
      for (const name of NAMES) await (await fetch(`${address}/v1/secret/data/${name}`)).json();
    });
    printRow('ours', 'against', `${SECRETS} secrets behind ${LATENCY_MS} ms`, 'requests', 'time / latency');
    for (const [label, from, path] of [
      ['vault, 50 paths', references, undefined],
      ['vault, one path', {}, 'secret/shop'],
    ]) {
      let best = Infinity;
      for (let round = 0; round < 5; round++) {
        server.requestCount = 0;
        const providers = [vault({ address, token: 'benchmark', path })];
        best = Math.min(best, await nanosecondsOf(() => schema.loadAsync({ from, providers })));
      }
      const roundTrips = (best / 1e6 / LATENCY_MS).toFixed(1);
      printRow(label, 'fetch, in turn', contrast([best, inTurn]), String(server.requestCount), roundTrips);
    }
  } finally {
    server.close().closeAllConnections();
  }
}
