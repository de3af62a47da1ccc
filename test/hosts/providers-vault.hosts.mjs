import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { expect } from 'chai';
import { vault } from 'envish/providers';
import { buildSync } from 'esbuild';
import { closeServers, installStandIn, resolveOne, serve, until } from '../providers/support.mjs';
import { folderWith, ROOT, writeFiles } from '../support/files.mjs';
import { projectWith } from '../support/packed.mjs';
import { run, succeed } from '../support/run.mjs';
import { appWith } from './apps.mjs';
import { filesOfManual, program, startServer, useVariables } from './providers-setup.mjs';
import { LOOPBACK, withServer } from './servers.mjs';
import { installIn, tool } from './setup.mjs';

const ROOT_TOKEN = 'root-token-for-tests';
const PASSWORD = 'ref+vault://secret/db#/password';

async function startVault() {
  const flags = ['-dev', `-dev-root-token-id=${ROOT_TOKEN}`, '-dev-no-store-token'];
  const commandFor = (port) => [program('vault'), 'server', ...flags, `-dev-listen-address=${LOOPBACK}:${port}`];
  const server = await startServer(commandFor, { env: { HOME: folderWith() } });
  const request = (path, body, method = 'POST') =>
    fetch(`${server.origin}/v1/${path}`, {
      method,
      headers: { 'X-Vault-Token': ROOT_TOKEN },
      body: JSON.stringify(body),
    });
  async function call(...args) {
    const response = await request(...args);
    const text = await response.text();
    expect(response.ok, text).to.equal(true);
    return text && JSON.parse(text);
  }
  // The port opens before the KV engine is ready.
  await until(async () => (await request('secret/data/ready', { data: {} })).ok);
  return { ...server, call };
}

describe('vault() and a real Vault', () => {
  let server;
  const providerWith = (options) => vault({ address: server.origin, token: ROOT_TOKEN, ...options });

  useVariables(() => ({ HOME: folderWith() }));
  before(async () => {
    server = await startVault();
    const { call } = server;
    await call('secret/data/db', { data: { password: 'first' } });
    await call('secret/data/db', { data: { password: 'hunter2', pool: { max: 5 } } });
    await call('secret/data/other', { data: { key: 'private' } });
    await call('secret/data/with space/é', { data: { key: 'escaped' } });
    await call('secret/data/data/db', { data: { password: 'under data' } });
    await call('secret/data/deleted', { data: { key: 'gone' } });
    await call('secret/data/deleted', undefined, 'DELETE');
    await call('sys/mounts/team/old', { type: 'kv' });
    await call('sys/mounts/team/new', { type: 'kv', options: { version: '2' } });
    await call('team/old/app', { key: 'one', data: { key: 'nested' } });
    await until(() => call('team/new/data/app', { data: { key: 'two' } }).catch(() => false));
    await call('sys/policies/acl/db', { policy: 'path "secret/data/db" { capabilities = ["read"] }' });
    await call('sys/auth/approle', { type: 'approle' });
  });
  after(() => server?.stop());
  afterEach(closeServers);

  it('reads KV 1 and KV 2 in one load, under mounts of any depth', async () => {
    const expected = {
      'ref+vault://secret/db#/password': 'hunter2',
      'ref+vault://secret/db#/pool/max': '5',
      'ref+vault://secret/db?version=1#/password': 'first',
      'ref+vault://secret/with space/é#/key': 'escaped',
      'ref+vault://secret/data/other#/key': 'private',
      'ref+vault://secret/data/db#/password': 'under data',
      'ref+vault://team/old/app#/key': 'one',
      'ref+vault://team/old/app#/data/key': 'nested',
      'ref+vault://team/new/app/key': 'two',
    };
    const absent = ['secret/db#/user', 'secret/none#/key', 'secret/deleted#/key', 'secret/db?version=9#/password'];
    const references = [...Object.keys(expected), ...absent.map((path) => `ref+vault://${path}`)];
    expect(await providerWith().resolve(references, new AbortController())).to.deep.equal(expected);
  });

  for (const [path, error] of [
    ['auth/token/lookup-self#/id', /is in a "token" engine, and only KV is read$/],
    ['team/old/app?version=1#/key', /^"team\/old\/app" is in KV 1, which has no versions$/],
    ['nowhere/app#/key', /answered 403 for "nowhere\/app"/],
  ]) {
    it(`refuses ${path}`, async () => {
      expect((await resolveOne(providerWith(), `ref+vault://${path}`)).error).to.match(error);
    });
  }

  it('reads what a scoped token may read, and fails only the rest', async () => {
    const { auth } = await server.call('auth/token/create', { policies: ['db'], no_default_policy: true });
    const [denied, apiPath] = ['ref+vault://secret/other#/key', 'ref+vault://secret/data/db#/password'];
    const provider = providerWith({ token: auth.client_token });
    const result = await provider.resolve([denied, PASSWORD, apiPath], new AbortController());
    expect(result).to.include({ [PASSWORD]: 'hunter2', [apiPath]: 'hunter2' });
    expect(result[denied].message).to.equal(
      `${server.origin} answered 403 for "secret/data/other" (permission denied)`,
    );
  });

  it('says that a token is invalid', async () => {
    expect(await resolveOne(providerWith({ token: 'hvs.wrong' }), PASSWORD)).to.deep.equal({
      error: `${server.origin} answered 403 for "secret/db" (permission denied; invalid token)`,
    });
  });

  it("logs in with AppRole, and again only once the login's token is refused", async () => {
    const { call } = server;
    await call('auth/approle/role/shop', { token_policies: ['db'], secret_id_num_uses: 2 });
    const roleId = (await call('auth/approle/role/shop/role-id', undefined, 'GET')).data.role_id;
    const secretId = (await call('auth/approle/role/shop/secret-id', {})).data.secret_id;
    const provider = vault({ address: server.origin, appRole: { roleId, secretId } });
    const revoke = () => call('sys/leases/revoke-prefix/auth/approle', { sync: true });

    for (const load of [1, 2, 3]) expect(await resolveOne(provider, PASSWORD), `load ${load}`).to.equal('hunter2');
    await revoke();
    expect(await resolveOne(provider, PASSWORD)).to.equal('hunter2');
    // The secret ID is used up now, but a denied path must not pass for an expired token.
    expect((await resolveOne(provider, 'ref+vault://secret/other#/key')).error).to.include(
      '403 for "secret/data/other"',
    );
    await revoke();
    expect((await resolveOne(provider, PASSWORD)).error).to.match(/for the login at "auth\/approle\/login" \(invalid/);
  });

  it("runs the manual's first example", () => {
    const env = { VAULT_ADDR: server.origin, VAULT_TOKEN: ROOT_TOKEN, DB_PASSWORD: PASSWORD };
    const output = succeed(process.execPath, ['main.mjs'], { cwd: projectWith(filesOfManual()), env });
    expect(output).to.equal("{ dbPassword: '[redacted]', port: 3000 }\n");
  });

  it('trusts a private certificate authority only through NODE_EXTRA_CA_CERTS', async () => {
    const folder = folderWith();
    const flags = [
      '-dev-tls',
      `-dev-tls-cert-dir=${folder}`,
      `-dev-root-token-id=${ROOT_TOKEN}`,
      '-dev-no-store-token',
    ];
    const commandFor = (port) => [program('vault'), 'server', ...flags, `-dev-listen-address=${LOOPBACK}:${port}`];
    await withServer(commandFor, { env: { HOME: folder } }, async (origin, output) => {
      await until(() => output().includes('Root Token'));
      const cwd = projectWith(filesOfManual());
      const env = { VAULT_ADDR: origin.replace('http', 'https'), VAULT_TOKEN: ROOT_TOKEN, DB_PASSWORD: PASSWORD };
      const errorWith = (more) => run(process.execPath, ['main.mjs'], { cwd, env: { ...env, ...more } }).stderr;
      expect(errorWith({})).to.match(/the certificate of https:\S+ is not trusted/);
      expect(errorWith({ NODE_EXTRA_CA_CERTS: join(folder, 'vault-ca.pem') })).to.include('is not found in vault');
    });
  });

  it('waits out a rate limit', async () => {
    await server.call('sys/quotas/rate-limit/slow', { path: 'team/old/', rate: 2, interval: 1 });
    const references = ['a', 'b', 'app'].map((name) => `ref+vault://team/old/${name}#/key`);
    expect(await providerWith().resolve(references, new AbortController())).to.deep.equal({ [references[2]]: 'one' });
  });

  it('runs on workerd without nodejs_compat, and keeps its token from a redirect there too', async () => {
    const elsewhere = await serve(() => [200, {}]);
    const redirecting = await serve(() => [307, '', { location: elsewhere.address }]);
    const cwd = appWith({
      'main.js': `import { defineSchema } from 'envish';
        import { onePassword, vault } from 'envish/providers';
        const schema = defineSchema({ dbPassword: {} });
        export default {
          async fetch(request, { VAULT_TOKEN }) {
            const { address, reference } = await request.json();
            const providers = [vault({ address, token: VAULT_TOKEN }), onePassword()];
            const loading = schema.loadAsync({ from: { DB_PASSWORD: reference }, providers });
            return new Response(await loading.then((config) => config.dbPassword, (error) => error.message));
          },
        };`,
      'config.capnp': `using Workerd = import "/workerd/workerd.capnp";
        const config :Workerd.Config = (
          services = [
            (name = "main", worker = (
              modules = [(name = "worker.js", esModule = embed "worker.js")], compatibilityDate = "2025-01-01",
              bindings = [(name = "VAULT_TOKEN", text = "${ROOT_TOKEN}")],
            )),
            (name = "internet", network = (allow = ["${LOOPBACK}/32"])),
          ],
          sockets = [(name = "http", http = (), service = "main")],
        );`,
    });
    const conditions = ['workerd', 'worker', 'browser'];
    const output = { outfile: 'worker.js', bundle: true, format: 'esm' };
    buildSync({ absWorkingDir: cwd, entryPoints: ['main.js'], conditions, ...output });
    const commandFor = (port) => [tool('workerd/bin/workerd'), 'serve', 'config.capnp', `-shttp=${LOOPBACK}:${port}`];
    await withServer(commandFor, { cwd }, async (origin) => {
      const load = async (address, reference) =>
        (await fetch(origin, { method: 'POST', body: JSON.stringify({ address, reference }) })).text();
      expect(await load(server.origin, PASSWORD)).to.equal('hunter2');
      expect(await load(redirecting.address, PASSWORD)).to.include('the token is sent only to the configured address');
      expect(await load(server.origin, 'op://a/b/c')).to.include('running op needs Node.js');
    });
    expect(elsewhere.requests).to.deep.equal([]);
  });

  it("runs in Vercel's edge runtime", async () => {
    const cwd = writeFiles(installIn(folderWith(), { '@edge-runtime/vm': '5.0.0' }), {
      'main.js': `import { defineSchema } from 'envish';
        import { vault } from 'envish/providers';
        const providers = [vault({ address: '${server.origin}', token: '${ROOT_TOKEN}' })];
        globalThis.loading = defineSchema({ dbPassword: {} }).loadAsync({ from: { DB_PASSWORD: '${PASSWORD}' }, providers });`,
    });
    const options = { absWorkingDir: cwd, entryPoints: ['main.js'], conditions: ['edge-light'], bundle: true };
    const { EdgeVM } = createRequire(join(cwd, 'package.json'))('@edge-runtime/vm');
    const edge = new EdgeVM({ initialCode: buildSync({ ...options, write: false }).outputFiles[0].text });
    expect((await edge.evaluate('loading')).dbPassword).to.equal('hunter2');
  });

  for (const [name, command] of Object.entries({ Bun: ['bun/bin/bun'], Deno: ['deno/deno', 'run', '-A'] })) {
    it(`runs on ${name}, as does a provider that starts a program`, () => {
      const cwd = appWith({
        'main.mjs': `import { defineSchema } from 'envish';
          import { onePassword, vault } from 'envish/providers';
          const config = await defineSchema({ a: {}, b: {} }).loadAsync({ providers: [vault(), onePassword()] });
          console.log(config.a, config.b);`,
      });
      installStandIn('op', 'printf from-op');
      const env = { VAULT_ADDR: server.origin, VAULT_TOKEN: ROOT_TOKEN, A: PASSWORD, B: 'op://a/b/c' };
      const quiet = { HOME: cwd, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1' };
      const args = [...command.slice(1), 'main.mjs'];
      expect(succeed(tool(command[0]), args, { cwd, env: { ...env, ...quiet } })).to.equal('hunter2 from-op\n');
    });
  }

  // This test seals the server, so it comes last.
  it('serves examples/vault-rotation through a rotation and an outage', async () => {
    const cwd = projectWith({});
    for (const name of ['env.config.mjs', 'server.mjs']) {
      writeFiles(cwd, { [name]: readFileSync(join(ROOT, 'examples/vault-rotation', name)) });
    }
    const env = { VAULT_ADDR: server.origin, VAULT_TOKEN: ROOT_TOKEN, RELOAD_EVERY: '100ms' };
    const failed = run(process.execPath, ['server.mjs'], { cwd, env });
    expect(failed.status).to.equal(1);
    expect(failed.stderr).to.match(/API_TOKEN[^]*there is no secret at "secret\/shop"/);

    const setToken = (API_TOKEN) => server.call('secret/data/shop', { data: { API_TOKEN } });
    await setToken('first-token');
    const commandFor = (port) => ['env', `PORT=${port}`, process.execPath, 'server.mjs'];
    await withServer(commandFor, { cwd, env }, async (origin, output) => {
      const statusWith = async (token) =>
        (await fetch(origin, { headers: { authorization: `Bearer ${token}` } })).status;
      expect(await statusWith('first-token')).to.equal(200);

      await setToken('second-token');
      await until(() => output().includes('the token was rotated'));
      expect(await statusWith('first-token')).to.equal(401);
      expect(await statusWith('second-token')).to.equal(200);

      await server.call('sys/seal', {});
      await until(() => /kept the last good config[^]*Vault is sealed/.test(output()));
      expect(await statusWith('second-token')).to.equal(200);
      expect(output()).not.to.match(/first-token|second-token|root-token/);
    });
  });
});
