// A server whose token is rotated in Vault while it runs. With `vault server -dev` running:
//
//   export VAULT_ADDR=http://127.0.0.1:8200
//   vault kv put secret/shop API_TOKEN=first-token
//   RELOAD_EVERY=2s node examples/vault-rotation/server.mjs &
//   curl -H 'Authorization: Bearer first-token' 127.0.0.1:3000
//   vault kv put secret/shop API_TOKEN=second-token
import { createHash, timingSafeEqual } from 'node:crypto';
import { createServer } from 'node:http';
import { setTimeout } from 'node:timers/promises';
import { EnvError, formatIssues } from 'envish';
import schema from './env.config.mjs';

const config = await schema.liveAsync().catch((error) => {
  if (!(error instanceof EnvError)) throw error;
  console.error(error.message);
  process.exit(1);
});

const digest = (text) => createHash('sha256').update(text).digest();

const server = createServer(({ headers }, response) => {
  // Each request reads `current` again, and so sees the newest token.
  const expected = `Bearer ${config.current.apiToken}`;
  if (timingSafeEqual(digest(headers.authorization ?? ''), digest(expected))) response.end('Welcome\n');
  else response.writeHead(401).end();
});

server.listen(config.current.port, '127.0.0.1', () => console.log(`listening on port ${server.address().port}`));

for (;;) {
  await setTimeout(config.current.reloadEvery);
  const before = config.current.apiToken;
  const { ok, issues } = await config.reload();
  if (!ok) console.log(`kept the last good config: ${formatIssues(issues)}`);
  else if (config.current.apiToken !== before) console.log('the token was rotated');
}
