// node examples/server/server.mjs
// Change .env or the file that ADMIN_TOKEN_FILE names, then send SIGHUP to reload.
import { createHash, timingSafeEqual } from 'node:crypto';
import { createServer } from 'node:http';
import { EnvError, formatIssues } from 'envish';
import schema from './env.config.mjs';

function loadOrExit() {
  try {
    return schema.live({ groups: process.env.NODE_ENV, envFiles: [{ path: '.env', optional: true }] });
  } catch (error) {
    if (!(error instanceof EnvError)) throw error;
    console.error(error.message);
    process.exit(1);
  }
}

const config = loadOrExit();

process.on('SIGHUP', () => {
  const { ok, issues } = config.reload();
  console.log(ok ? 'reloaded' : `kept the last good config: ${formatIssues(issues)}`);
});

function isAdmin({ headers }) {
  const { adminToken } = config.current;
  const digest = (text) => createHash('sha256').update(text).digest();
  return (
    adminToken !== undefined && timingSafeEqual(digest(headers.authorization ?? ''), digest(`Bearer ${adminToken}`))
  );
}

const server = createServer((request, response) => {
  if (request.url !== '/config') response.end(config.current.greeting);
  else if (isAdmin(request)) response.end(JSON.stringify(config.current));
  else response.writeHead(403).end();
});

server.listen(config.current.port, config.current.host, () =>
  console.log(`listening on port ${server.address().port}`),
);
