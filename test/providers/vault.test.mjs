// Faults and logins that a real Vault cannot be made to show. test/hosts/providers-vault.hosts.mjs has the real one.
import { getEventListeners, once } from 'node:events';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { vault } from 'envish/providers';
import sinon from 'sinon';
import { fileWith, folderWith } from '../support/files.mjs';
import { captureWarnings, thrownBy } from '../support/outcomes.mjs';
import {
  closeServers,
  contextOf,
  dieMidReply,
  flood,
  kvReply,
  numbered,
  plain,
  resolveOne,
  serve,
  TOKEN,
} from './support.mjs';

const SECRETS = { shop: { password: 'hunter2' } };
const PASSWORD = 'ref+vault://secret/shop#/password';
const MOUNT_URL = '/v1/sys/internal/ui/mounts/secret/shop';

const healthy = (request) => kvReply(request, SECRETS);

async function vaultWith(handle = healthy, options = { token: TOKEN }) {
  const mock = await serve(handle);
  return { ...mock, provider: vault({ address: mock.address, ...options }) };
}

describe('vault()', () => {
  beforeEach(() => {
    for (const name of Object.keys(process.env)) if (name.startsWith('VAULT_')) delete process.env[name];
    process.env.HOME = folderWith();
  });
  afterEach(closeServers);

  describe('references', () => {
    it('gives each value as text, with every digit of a number', async () => {
      const json = '{"id":12345678901234567890,"v":1.10,"on":true,"a/b":"x","no":null,"db":{"ids":[1e3,"7"],"é":""}}';
      const { provider } = await vaultWith((request) =>
        request.url === MOUNT_URL ? healthy(request) : [200, `{"data":{"data":${json}}}`],
      );
      const expected = {
        '#/id': '12345678901234567890',
        '#/v': '1.10',
        '#on': 'true',
        '/on': 'true',
        '#/on+': 'true',
        '#/a%2Fb': 'x',
        '#/db/é': '',
        '#/db/ids/1': '7',
        '#/db/ids': '[1e3,"7"]',
        '#/': json,
        '#/no': undefined,
        '#/constructor': undefined,
        '#/db/ids/length': undefined,
        '#/id/0': undefined,
      };
      for (const [ending, value] of Object.entries(expected)) {
        expect(await resolveOne(provider, `ref+vault://secret/shop${ending}`), ending).to.equal(value);
      }
    });

    for (const [reference, message] of [
      [
        'secret/shop?address=http://127.0.0.1:1#/a',
        'the reference has the parameter "address", but may have only version',
      ],
      ['secret/shop?secret_id=hunter2#/a', 'the reference has the parameter "secret_id", but may have only version'],
      ['secret/shop?version=1%26a=b#/a', "the reference's version is not a whole number"],
      ['secret/../auth/token/lookup-self#/id', '"secret/../auth/token/lookup-self" is not a path in Vault'],
      ['secret/%2e%2e/sys#/id', '"secret/../sys" is not a path in Vault'],
      ['secret/50%#/a', 'the reference has a "%" that starts no escape; write it as %25'],
      ['secret/shop', 'the reference names no key; end it with #/KEY'],
      ['secret/a#/user+:ref+vault://secret/a#/password', 'the text must be one reference on one line'],
      ['#/a', 'the reference names no secret'],
    ]) {
      it(`refuses ${reference} without a request`, async () => {
        const { provider, requests } = await vaultWith();
        expect(await resolveOne(provider, `ref+vault://${reference}`)).to.deep.equal({ error: message });
        expect(requests).to.deep.equal([]);
      });
    }

    it('keeps a path with characters of URLs inside the mount', async () => {
      const { provider, requests } = await vaultWith();
      await resolveOne(provider, 'ref+vault://secret/a b%3Fc%23\\..\\d#/key');
      expect(requests.at(-1).url).to.equal('/v1/secret/data/a%20b%3Fc%23%5C..%5Cd');
    });
  });

  describe('requests', () => {
    it('reads 50 secrets at once, after one question about their mount', async () => {
      const warnings = captureWarnings();
      const secrets = Object.fromEntries(numbered(50, (n) => [`s${n}`, { key: `value${n}` }]));
      let release;
      const allArrived = new Promise((resolve) => (release = resolve));
      const { provider, requests } = await vaultWith(async (request, _, count) => {
        if (count === 51) release();
        if (count > 1) await allArrived;
        return kvReply(request, secrets);
      });
      const context = contextOf();
      const references = numbered(50, (n) => `ref+vault://secret/s${n}#/key`);
      expect(Object.values(await provider.resolve(references, context))).to.deep.equal(
        numbered(50, (n) => `value${n}`),
      );
      expect(requests).to.have.length(51);
      expect(warnings).to.deep.equal([]);
      expect(getEventListeners(context.signal, 'abort')).to.deep.equal([]);
    });

    it('reads a secret once for references and names together, and again at the next load', async () => {
      const secrets = { shop: { password: 'first', PORT: '80' } };
      const { provider, requests } = await vaultWith((each) => kvReply(each, secrets), { path: '/secret/shop/' });
      const context = contextOf();
      const results = await Promise.all([
        provider.resolve([PASSWORD], context),
        provider.fetch(['PORT', 'X'], context),
      ]);
      expect(results).to.deep.equal([{ [PASSWORD]: 'first' }, { PORT: '80' }]);
      expect(requests.map(({ url }) => url)).to.deep.equal([MOUNT_URL, '/v1/secret/data/shop']);
      secrets.shop.password = 'second';
      expect(await provider.resolve([PASSWORD], context)).to.deep.equal({ [PASSWORD]: 'second' });
    });

    it('fails each name when there is no secret at the path', async () => {
      const { provider } = await vaultWith(healthy, { path: 'secret/shpo' });
      expect(plain(await provider.fetch(['PORT'], contextOf()))).to.deep.equal({
        PORT: { error: 'there is no secret at "secret/shpo"' },
      });
    });

    it('sends the namespace with every request, and finds a mount that is named with it', async () => {
      process.env.VAULT_NAMESPACE = 'admin/shop';
      const mount = { data: { path: 'shop/secret/', options: { version: '2' } } };
      const { provider, requests } = await vaultWith((each) => (each.url === MOUNT_URL ? [200, mount] : healthy(each)));
      expect(await resolveOne(provider, PASSWORD)).to.equal('hunter2');
      expect(requests.map(({ headers }) => headers['x-vault-namespace'])).to.deep.equal(['admin/shop', 'admin/shop']);
    });

    it('keeps the path of an address behind a proxy', async () => {
      const { address, requests } = await serve((each) => healthy({ url: each.url.replace('/vault', '') }));
      expect(await resolveOne(vault({ address: new URL('/vault', address) }), PASSWORD)).to.equal('hunter2');
      expect(requests[0].url).to.equal(`/vault${MOUNT_URL}`);
    });
  });

  describe('faults', () => {
    /** Makes the waits between attempts short. Gives the times that were asked for. */
    function skipWaits() {
      const waits = [];
      const { setTimeout } = globalThis;
      sinon.stub(globalThis, 'setTimeout').callsFake((callback, delay, ...rest) => {
        if (callback.name !== 'wake') return setTimeout(callback, delay, ...rest);
        waits.push(delay);
        return setTimeout(callback);
      });
      return waits;
    }

    const passingFaults = {
      412: () => [412],
      429: () => [429, { errors: ['rate limit quota exceeded'] }],
      502: () => [502, '<html>Bad Gateway</html>'],
      503: () => [503, { errors: ['Vault is sealed'] }],
      'a dropped connection': (response) => void response.destroy(),
      'a reply that is cut short': dieMidReply,
    };
    for (const [name, fault] of Object.entries(passingFaults)) {
      it(`tries again after ${name}`, async () => {
        skipWaits();
        const { provider } = await vaultWith((each, response, count) => (count % 3 ? fault(response) : healthy(each)));
        expect(await resolveOne(provider, PASSWORD)).to.equal('hunter2');
      });
    }

    for (const [name, fault, attempts, ending] of [
      ['stays sealed', passingFaults[503], 5, 'answered 503 for "secret/data/shop" (Vault is sealed)'],
      ['always dies mid-reply', dieMidReply, 5, 'broke off its reply (UND_ERR_SOCKET)'],
      ['asks for a long wait', () => [429, '', { 'retry-after': '60' }], 1, 'answered 429 for "secret/data/shop"'],
      ['sends a page', () => [200, '<p>hunter2'], 1, 'did not answer as Vault does for "secret/data/shop"'],
      ["sends a proxy's 404", () => [404, '<p>Not Found'], 1, 'answered 404 for "secret/data/shop"'],
      [
        'repeats the token',
        () => [403, { errors: [`2 errors occurred:\n\t* denied\n\t* bad ${TOKEN}\x1b[2J\n\n`] }],
        1,
        'answered 403 for "secret/data/shop" (denied; bad [REDACTED]\\u001b[2J)',
      ],
    ]) {
      it(`names the cause when the server ${name}`, async () => {
        skipWaits();
        const mock = await vaultWith((each, response, count) => (count === 1 ? healthy(each) : fault(response)));
        const { [PASSWORD]: error } = await mock.provider.resolve([PASSWORD], contextOf());
        expect(error.message).to.equal(`${mock.address} ${ending}`);
        expect(inspect(error, { depth: null })).not.to.match(/hunt|hvs\./);
        expect(mock.requests).to.have.length(1 + attempts);
      });
    }

    it('waits longer each time, and as long as Retry-After says', async () => {
      const waits = skipWaits();
      sinon.stub(Math, 'random').returns(1);
      const { provider } = await vaultWith((_, __, count) => [503, '', count === 4 ? { 'retry-after': '2' } : {}]);
      await resolveOne(provider, PASSWORD);
      expect(waits).to.deep.equal([100, 200, 400, 2000]);
    });

    it('names an address at which nothing listens', async () => {
      skipWaits();
      const { provider, address, server } = await vaultWith();
      await once(server.close(), 'close');
      expect(await resolveOne(provider, PASSWORD)).to.deep.equal({
        error: `${address} cannot be reached (ECONNREFUSED)`,
      });
    });

    it('stops reading a reply at the size limit', async () => {
      const { provider, requests } = await vaultWith((_, response) => flood(response));
      expect(await resolveOne(provider, PASSWORD)).to.deep.equal({
        error: 'the reply is larger than the limit of 4 MiB',
      });
      expect(requests).to.have.length(1);
    });

    it('drops the connection to a server that never answers when the load aborts', async () => {
      const controller = new AbortController();
      const reason = new Error('stop');
      let closed;
      const { provider } = await vaultWith((_, response) => {
        closed = once(response, 'close');
        controller.abort(reason);
      });
      expect(await provider.resolve([PASSWORD], controller).catch((error) => error)).to.equal(reason);
      await closed;
    });

    it('sends nothing when the load has already aborted', async () => {
      const { provider, requests } = await vaultWith();
      const error = await provider.resolve([PASSWORD], contextOf(AbortSignal.abort())).catch((thrown) => thrown);
      expect(error.name).to.equal('AbortError');
      expect(requests).to.deep.equal([]);
    });

    it('follows a redirect within its address, and no other', async () => {
      const other = await serve(healthy);
      const away = await vaultWith(({ url }) => [307, '', { location: other.address + url }]);
      expect(await resolveOne(away.provider, PASSWORD)).to.deep.equal({
        error: `${away.address} redirects to ${other.address}, and the token is sent only to the configured address`,
      });
      expect(other.requests).to.deep.equal([]);

      const within = await vaultWith((each, _, count) =>
        count % 2 ? [307, '', { location: each.url }] : healthy(each),
      );
      expect(await resolveOne(within.provider, PASSWORD)).to.equal('hunter2');
    });
  });

  describe('credentials', () => {
    const withLogin = (request) =>
      request.url.endsWith('/login') ? [200, { auth: { client_token: 'from-login' } }] : healthy(request);

    it('takes the token from the option, VAULT_TOKEN, VAULT_TOKEN_FILE or the home folder, in that order', async () => {
      const { address, requests } = await serve(healthy);
      process.env.VAULT_ADDR = address;
      async function tokenSent(options) {
        await resolveOne(vault(options), PASSWORD);
        return requests.at(-1).headers['x-vault-token'];
      }
      expect(await tokenSent()).to.equal(undefined);
      process.env.HOME = folderWith({ '.vault-token': 'home' });
      expect(await tokenSent()).to.equal('home');
      process.env.VAULT_TOKEN_FILE = fileWith('\ufefffile\r\n');
      expect(await tokenSent()).to.equal('file');
      process.env.VAULT_TOKEN = 'variable\n';
      expect(await tokenSent()).to.equal('variable');
      expect(await tokenSent({ token: 'option' })).to.equal('option');
    });

    it("logs in with the pod's service account, once for many loads", async () => {
      const kubernetes = { role: 'shop', mount: 'k8s/prod', tokenFile: fileWith('a.b.c\n') };
      const { provider, requests } = await vaultWith(withLogin, { kubernetes });
      for (const load of ['first', 'second']) expect(await resolveOne(provider, PASSWORD), load).to.equal('hunter2');
      const [login, ...reads] = requests;
      expect(login).to.include({ url: '/v1/auth/k8s/prod/login', body: '{"role":"shop","jwt":"a.b.c"}' });
      expect(reads.map(({ headers }) => headers['x-vault-token'])).to.deep.equal(Array(4).fill('from-login'));
    });

    it("takes a Kubernetes login from vals' variables", async () => {
      Object.assign(process.env, {
        VAULT_AUTH_METHOD: 'kubernetes',
        VAULT_ROLE_ID: 'shop',
        VAULT_KUBERNETES_MOUNT_POINT: '/cluster',
        VAULT_KUBERNETES_JWT_TOKEN_PATH: fileWith('a.b.c'),
      });
      const { provider, requests } = await vaultWith(withLogin, {});
      expect(await resolveOne(provider, PASSWORD)).to.equal('hunter2');
      expect(requests[0]).to.include({ url: '/v1/auth/cluster/login', body: '{"role":"shop","jwt":"a.b.c"}' });
    });

    it('does not send the token of a login to an address that is set later', async () => {
      const [first, second] = [await serve(withLogin), await serve(() => [400, { errors: ['bad secret-1'] }])];
      const provider = vault({ appRole: { roleId: 'role-1', secretId: 'secret-1' } });
      process.env.VAULT_ADDR = first.address;
      await resolveOne(provider, PASSWORD);
      process.env.VAULT_ADDR = second.address;
      expect(await resolveOne(provider, PASSWORD)).to.deep.equal({
        error: `${second.address} answered 400 for the login at "auth/approle/login" (bad [REDACTED])`,
      });
      expect(JSON.stringify(second.requests)).not.to.include('from-login');
    });

    for (const [variables, error] of [
      [
        { VAULT_ADDR: '' },
        "no address is set; set VAULT_ADDR in the process's environment, or give vault() an address",
      ],
      [{ VAULT_ADDR: '127.0.0.1:8200' }, /^the address must be an http/],
      [{ VAULT_ADDR: 'http://me:hunter2@127.0.0.1' }, /^the address must be .* with no user, password or query$/],
      [{ VAULT_TOKEN: 'hunter2\nmore' }, 'the token has a line break or a character that is not ASCII'],
      [{ VAULT_TOKEN_FILE: '/no/such/file' }, 'the token file "/no/such/file" does not exist'],
      [{ VAULT_AUTH_METHOD: 'ldap' }, 'VAULT_AUTH_METHOD must be token, approle or kubernetes'],
      [{ VAULT_AUTH_METHOD: 'approle' }, 'VAULT_AUTH_METHOD is approle, but VAULT_ROLE_ID is not set'],
      [{}, /answered 403 for "secret\/shop" \(permission denied; no token is set, such as VAULT_TOKEN\)$/],
    ]) {
      it(`explains the settings ${JSON.stringify(variables)}`, async () => {
        const { address } = await serve(() => [403, { errors: ['permission denied'] }]);
        Object.assign(process.env, { VAULT_ADDR: address }, variables);
        expect((await resolveOne(vault(), PASSWORD)).error).to[typeof error === 'string' ? 'equal' : 'match'](error);
      });
    }

    it('does not show its token when it is printed', () => {
      expect(inspect(vault({ token: TOKEN }), { showHidden: true, depth: null })).not.to.include(TOKEN);
    });

    it('refuses a misspelt option', () => {
      expect(thrownBy(() => vault({ adress: 'x' })).message).to.match(/unknown option "adress".*"address"/);
      expect(thrownBy(() => vault({ appRole: { roleId: 'x', secretID: 'y' } })).name).to.equal('DefinitionError');
    });
  });
});
