// Providers as a schema uses them.
import { inspect } from 'node:util';
import { expect } from 'chai';
import { defineSchema, DefinitionError, MissingVariableError, redact, ValidationError } from 'envish';
import { vault } from 'envish/providers';
import { fileWith, folderWith } from '../support/files.mjs';
import { codesOf } from '../support/outcomes.mjs';
import { closeServers, kvReply, serve, TOKEN } from './support.mjs';

/** A provider that resolves `ref+<name>://KEY` and supplies names, both from `secrets`. It records its calls. */
function providerOf(secrets, name = 'memory') {
  const calls = [];
  const answer = (method, keyOf) => async (keys) => {
    calls.push([method, ...keys]);
    return Object.fromEntries(keys.map((key) => [key, secrets[keyOf(key)]]));
  };
  const resolve = answer('resolve', (reference) => reference.split('://')[1]);
  return { name, schemes: [`ref+${name}`], resolve, fetch: answer('fetch', String), calls };
}

const rejectionOf = (promise) =>
  promise.then(
    () => expect.fail('It did not reject.'),
    (error) => error,
  );

describe('a schema with providers', () => {
  afterEach(closeServers);

  it('takes a variable, a .env file, NAME_FILE, secretsDir, the last provider, and then the default', async () => {
    const names = ['A', 'B', 'C', 'D', 'E', 'F', 'G'];
    const upTo = (last, text) =>
      Object.fromEntries(names.slice(0, names.indexOf(last) + 1).map((name) => [name, text]));
    const schema = defineSchema(Object.fromEntries(names.map((name) => [name, { secret: true, default: 'default' }])));
    const file = fileWith('secret file');
    const [first, last] = [providerOf(upTo('F', 'first'), 'first'), providerOf(upTo('E', 'last'), 'last')];
    const config = await schema.loadAsync({
      from: { A: 'variable', A_FILE: file, B_FILE: file, C_FILE: file },
      envFiles: [fileWith('A=env file\nB=env file')],
      secretsDir: folderWith(upTo('D', 'folder')),
      providers: [first, last],
    });
    expect({ ...config }).to.deep.equal({
      A: 'variable',
      B: 'env file',
      C: 'secret file',
      D: 'folder',
      E: 'last',
      F: 'first',
      G: 'default',
    });
    expect(last.calls).to.deep.equal([['fetch', 'E', 'F', 'G']]);
  });

  it('asks once for each reference, and only for declared variables that are not public', async () => {
    const provider = providerOf({ key: 'plum-tart-1', PUBLIC_NAME: 'x' });
    const schema = defineSchema({ a: {}, b: {}, PUBLIC_NAME: { required: false } }, { publicPrefix: 'PUBLIC_' });
    const from = { A: 'ref+memory://key', OTHER: 'ref+memory://other' };
    await schema.loadAsync({ from, envFiles: [fileWith('B=ref+memory://key')], providers: [provider] });
    expect(provider.calls).to.deep.equal([['resolve', 'ref+memory://key']]);
  });

  it('keeps the key of a reference that a .env file does not quote', async () => {
    const providers = [providerOf({ 'shop#/key': 'whole' })];
    const envFiles = [fileWith('A=ref+memory://shop#/key # a comment')];
    expect((await defineSchema({ a: {} }).loadAsync({ from: {}, envFiles, providers })).a).to.equal('whole');
  });

  it('converts what a provider gives, keeps it secret, and sets no variable', async () => {
    const providers = [providerOf({ port: 5432, HOST: 'plum-tart-2', POOL: { max: 5 }, KEY: Buffer.from('é') })];
    process.env.DB_PORT = 'ref+memory://port';
    const variables = { ...process.env };
    const schema = defineSchema({ dbPort: 'port', HOST: 'env', pool: 'json', key: {} }, { providers });
    const config = await schema.loadAsync();
    expect({ ...config }).to.deep.equal({ dbPort: 5432, HOST: 'plum-tart-2', pool: { max: 5 }, key: 'é' });
    const explained = await schema.explainAsync();
    for (const row of explained) expect(row).to.include({ origin: 'provider', provider: 'memory' });
    expect(inspect([config, explained, JSON.stringify(config), redact('plum-tart-2')])).not.to.match(/plum|5432|max/);
    expect({ ...process.env }).to.deep.equal(variables);
  });

  it('does not resolve what a provider gives, nor a literal variable', async () => {
    const provider = providerOf({ outer: 'ref+memory://inner', inner: 'no' });
    const config = await defineSchema({ a: {}, b: { literal: true } }).loadAsync({
      from: { A: 'ref+memory://outer', B: 'ref+memory://inner' },
      providers: [provider],
      onWarning() {},
    });
    expect({ ...config }).to.deep.equal({ a: 'ref+memory://inner', b: 'ref+memory://inner' });
  });

  it('puts every failure in one report, and lets no default stand in', async () => {
    const provider = providerOf({ DENIED: new Error('no access'), PORT: 'plum-tart-3', BLANK: '', FINE: 'yes' });
    const optional = { default: 'default' };
    const specs = { absent: optional, denied: optional, blank: optional, port: 'port', fine: {}, unset: {} };
    const from = { ABSENT: 'ref+memory://absent' };
    const error = await rejectionOf(defineSchema(specs).loadAsync({ from, providers: [provider] }));
    expect(error).to.be.instanceOf(ValidationError);
    expect(codesOf(error)).to.deep.equal([
      'ABSENT missing',
      'DENIED provider',
      'BLANK provider',
      'PORT invalid',
      'UNSET missing',
    ]);
    expect(error.message).to.match(
      /ABSENT +is not found in memory[^]*DENIED +cannot be read from memory\s+hint +no access/,
    );
    expect(inspect(error, { depth: null, showHidden: true })).not.to.include('plum');
  });

  it("does not fall back to an earlier provider's value when a later provider is down", async () => {
    const down = { name: 'down', fetch: () => Promise.reject(new Error('no route')) };
    const result = await defineSchema({ a: {} }).checkAsync({ from: {}, providers: [providerOf({ A: 'x' }), down] });
    expect(codesOf(result)).to.deep.equal(['A provider']);
  });

  it('fails only the variable whose value is not text', async () => {
    const providers = [providerOf({ A: Uint8Array.of(255), B: 'fine' })];
    expect(codesOf(await defineSchema({ a: {}, b: {} }).checkAsync({ from: {}, providers }))).to.deep.equal([
      'A provider',
    ]);
  });

  it("shows a provider's cause and the reference, but no known secret and no query", async () => {
    const cause = 'request path "secret/api-token": rate limit';
    const arn = 'arn:aws:secretsmanager:us-east-1:123456789012:secret:db';
    const providers = [
      providerOf({ [`${arn}?token=abcdef123`]: new Error(`${cause} for plum-tart-4`), B: 'plum-tart-4' }),
    ];
    const from = { A: `ref+memory://${arn}?token=abcdef123` };
    const { message } = await rejectionOf(defineSchema({ a: {}, b: {} }).loadAsync({ from, providers }));
    expect(message).to.include(`${cause} for [redacted]`).and.include(arn).and.not.include('abcdef123');
  });

  it('uses the providers of its bases and sections, unless the call gives its own', async () => {
    const base = defineSchema({ a: {}, b: {} }, { providers: [providerOf({ A: 'base', B: 'base' })] });
    const db = defineSchema({ host: {} }, { providers: [providerOf({ DB_HOST: 'section' })] });
    const schema = defineSchema({ db }, { from: {}, extends: [base], providers: [providerOf({ B: 'own' })] });
    const config = await schema.loadAsync();
    expect(config).to.include({ a: 'base', b: 'own' });
    expect(config.db.host).to.equal('section');
    expect((await schema.checkAsync({ providers: [] })).issues).to.have.length(3);
  });

  it('ends at the timeout or at an abort, even if the provider ignores its signal', async () => {
    const signals = [];
    const providers = [{ name: 'silent', fetch: (_, { signal }) => new Promise(() => signals.push(signal)) }];
    const schema = defineSchema({ a: { default: 'x' } }, { from: {}, providers });
    expect((await schema.checkAsync({ timeout: 5 })).issues[0].message).to.match(/silent.*timed out after 5 ms/);
    const controller = new AbortController();
    const checking = schema.checkAsync({ signal: controller.signal });
    controller.abort();
    expect((await checking).issues[0].message).to.include('aborted');
    expect(signals.map(({ aborted }) => aborted)).to.deep.equal([true, true]);
  });

  it('refuses a synchronous load only where a provider could matter', () => {
    const schema = defineSchema({ a: { default: 'x' } }, { providers: [providerOf({})] });
    for (const from of [{}, { A: 'ref+memory://a' }]) {
      for (const method of ['load', 'check', 'live']) {
        expect(() => schema[method]({ from }), method).to.throw(DefinitionError, 'loadAsync');
      }
    }
    expect(schema.load({ from: { A: 'set' } }).a).to.equal('set');
    expect(schema.load({ from: {}, providers: [vault()] }).a).to.equal('x');
  });

  it("throws at the read of a value that a provider failed to give, under allowMissing: 'until-read'", async () => {
    const providers = [providerOf({ A: new Error('no login') })];
    const config = await defineSchema({ a: {} }).loadAsync({
      from: {},
      providers,
      allowMissing: 'until-read',
      onWarning() {},
    });
    expect(() => config.a).to.throw(MissingVariableError, 'no login');
  });

  it('takes a rotated secret at a reload, and keeps the last good config through an outage', async () => {
    const secrets = { shop: { API_TOKEN: 'first-token' } };
    let outage;
    const { address } = await serve((request) => outage ?? kvReply(request, secrets));
    const providers = [vault({ address, token: TOKEN, path: 'secret/shop' })];
    const live = await defineSchema({ apiToken: {} }).liveAsync({ from: {}, providers });
    const changes = [];
    live.onChange(({ apiToken }) => changes.push(apiToken));

    secrets.shop.API_TOKEN = 'second-token';
    expect(await live.reload()).to.deep.equal({ ok: true, issues: [] });
    outage = [403, { errors: ['permission denied'] }];
    const { issues } = await live.reload();
    expect(issues[0].message).to.match(/^API_TOKEN cannot be read from vault.*answered 403 .*permission denied/);
    expect(live.current.apiToken).to.equal('second-token');
    expect(changes).to.deep.equal(['second-token']);
  });
});

describe('a reference with no provider', () => {
  const forms = [
    'op://a/b/c',
    'ref+vault://a/b#/c',
    'bw://a',
    '{{resolve:ssm:a}}',
    '@Microsoft.KeyVault(a=b)',
    '${A}',
    '$(A)',
  ];
  for (const text of forms) {
    it(`warns of ${text}, unless the spec is literal`, () => {
      const issues = [];
      const schema = defineSchema({ apiKey: {}, otherKey: { secret: true, literal: true } });
      schema.load({ from: { API_KEY: text, OTHER_KEY: text }, onWarning: (issue) => issues.push(issue) });
      expect(codesOf({ issues })).to.deep.equal(['API_KEY suspicious']);
    });
  }
});
