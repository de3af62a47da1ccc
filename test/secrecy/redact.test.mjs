import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { PassThrough } from 'node:stream';
import { inspect } from 'node:util';
import { expect } from 'chai';
import { createEnv, createSecrets, defineSchema, redact, reset } from 'envish';
import { parseConfig } from 'envish/yaml';
import fc from 'fast-check';
import pino from 'pino';
import winston from 'winston';
import { inProcess } from '../support/run.mjs';

const resolved = (name, text, spec = {}) => createEnv({ [name]: text }).parse(name, { as: 'string', ...spec });

const { privateKey } = generateKeyPairSync('ec', {
  namedCurve: 'P-256',
  privateKeyEncoding: { type: 'pkcs8', format: 'pem' },
  publicKeyEncoding: { type: 'spki', format: 'pem' },
});
const KEY_LINE = privateKey.split('\n')[2];

/** Every secret here holds ZQX, other than the key, the numbers and the bytes. */
function loadConfig(options) {
  const from = {
    API_KEY: 'ZQX"quoted\\and\ttabbed',
    DATABASE_URL: 'postgres://app:p%40ss-ZQX@db/shop',
    CACHE_URL: 'REDIS://:ZQX^pass@Cache:6379',
    SETTINGS: '{"smtp":{"host":"mail","password":"ZQX-in-json"}}',
    SHORT_TOKEN: 'ZQX',
    LAUNCH_CODE: '4711',
    ACCOUNT_PIN: '80081355',
    SIGNING_KEY: btoa('\xfa\xfb\xfc\xfd'),
    TLS: btoa(privateKey),
    REGION: 'eu-central-1',
  };
  const types = { CACHE_URL: 'url', SETTINGS: 'json', ACCOUNT_PIN: 'integer', SIGNING_KEY: 'base64', TLS: 'pem' };
  const specs = Object.fromEntries(Object.keys(from).map((name) => [name, types[name] ?? 'string']));
  return defineSchema({ ...specs, LAUNCH_CODE: { as: 'integer', secret: true } }).load({ from, ...options });
}

function expectNoSecret(text) {
  expect(text)
    .not.to.match(/ZQX|\b4711\b|80081355|\b250\b[^]{1,12}\b251\b/)
    .and.not.include(KEY_LINE);
}

function clientError({ DATABASE_URL }) {
  const cause = new Error(`password "${decodeURIComponent(new URL(DATABASE_URL).password)}" was refused`);
  return Object.assign(new Error(`cannot reach ${DATABASE_URL}`, { cause }), { input: DATABASE_URL });
}

function pinoLines(log, options) {
  const lines = [];
  log(pino({ base: null, ...options }, { write: (line) => lines.push(line) }));
  return lines;
}

describe('redact in a logger', () => {
  it('masks a secret list or hash whole, however short its items', () => {
    const specs = { USERS: { as: 'hash', secret: true }, COOKIE_KEYS: 'array', HOSTS: 'array' };
    const config = defineSchema(specs).load({ from: { USERS: 'bob=plum&al=}"]', COOKIE_KEYS: 'a1,b2', HOSTS: 'a,b' } });
    const [line] = pinoLines((logger) => logger.info(config), { hooks: { streamWrite: redact } });
    expect(JSON.parse(line)).to.deep.include({ USERS: '[redacted]', COOKIE_KEYS: '[redacted]', HOSTS: ['a', 'b'] });
  });

  it('leaves a derived value alone if it is a boolean, or text that the config shows anyway', () => {
    const derive = ({ DB, STAGE }) => ({
      name: DB.pathname.slice(1),
      stage: STAGE,
      on: true,
      coded: btoa(DB.password),
    });
    const from = { DB: 'pg://app:hunter22@db/orders', STAGE: 'staging' };
    const config = defineSchema({ DB: 'url', STAGE: 'string' }, { derive }).load({ from });
    expect(JSON.parse(JSON.stringify(config))).to.include({ name: 'orders', on: true, coded: '[redacted]' });
    expect(redact(`GET /orders on staging ${config.coded}`)).to.equal('GET /orders on staging [redacted]');
  });

  it("masks pino's lines, and keeps them JSON", () => {
    const config = loadConfig();
    const log = (logger) => {
      logger.info(config);
      logger.child(config).info('child');
      logger.info({ db: config.DATABASE_URL, cache: config.CACHE_URL });
      logger.error(clientError(config));
      logger.info('settings: %j, key: %s', { ...config.SETTINGS }, config.API_KEY);
    };
    for (const line of pinoLines(log)) expect(line).to.include('ZQX');
    const lines = pinoLines(log, { hooks: { streamWrite: redact } });
    lines.forEach(expectNoSecret);
    const [whole, child, fields] = lines.map((line) => JSON.parse(line));
    for (const entry of [whole, child]) expect(entry).to.include({ REGION: 'eu-central-1', level: 30 });
    expect(fields.db).to.equal('postgres://[redacted]@db/shop');
  });

  it('masks the same keys in a line of JSON as in an object', () => {
    const headers = { cookie: 'sid=a"b\\', 'set-cookie': ['a=1', 'b=]'], Authorization: 'x', host: 'shop' };
    const entry = { req: { headers }, pin: 12, credentials: { user: 'a' }, token: null, hasPassword: true, n: 1 };
    const [line] = pinoLines((logger) => logger.info(entry), { hooks: { streamWrite: redact }, timestamp: false });
    expect(JSON.parse(line)).to.deep.equal({ level: 30, ...redact(entry) });
    expect(JSON.parse(line).req.headers).to.include({ cookie: '[redacted]', host: 'shop' });
    expect(JSON.parse(redact(JSON.stringify(entry, null, 2)))).to.deep.equal(redact(entry));
  });

  it('masks the same keys after it has learnt to skip the frequent ones', () => {
    const usual = { id: 1, api: 'v2', name: 'a', 'api.*': 'b', '(': 'c', seal: 'wax' };
    for (let count = 0; count < 2000; count++) redact(JSON.stringify(usual));
    const entry = { ...usual, key_id: 'x', api_key: 'y', 'token id': 'z' };
    const masked = { ...usual, key_id: '[redacted]', api_key: '[redacted]', 'token id': '[redacted]' };
    expect(JSON.parse(redact(JSON.stringify(entry)))).to.deep.equal(masked);
    resolved('SEAL', 'another-text', { secret: true });
    expect(JSON.parse(redact(JSON.stringify(usual)))).to.include({ seal: '[redacted]' });
  });

  it('keeps any JSON valid when it masks by key', () => {
    const key = fc.constantFrom('token', 'a', '":', 'token\\', 'a"token', '');
    const text = fc.string({ unit: fc.constantFrom('"', ':', '\\', 'token', '{', ' ') });
    const property = fc.property(fc.object({ key, values: [text, fc.double(), fc.boolean()] }), (entry) => {
      expect(Object.keys(JSON.parse(redact(JSON.stringify(entry))))).to.deep.equal(Object.keys(entry));
    });
    fc.assert(property);
  });

  it("masks winston's entries, and keeps their level and arguments", async () => {
    const config = loadConfig();
    const { combine, errors, json, simple, splat } = winston.format;
    for (const last of [json(), simple()]) {
      const stream = new PassThrough({ encoding: 'utf8' });
      const logger = winston.createLogger({
        format: combine(errors({ stack: true, cause: true }), winston.format(redact)(), splat(), last),
        transports: [new winston.transports.Stream({ stream })],
      });
      logger.info('boot', config);
      logger.child(config).info('child');
      logger.info({ message: 'db', db: config.DATABASE_URL });
      logger.error(clientError(config));
      logger.error('failed:', clientError(config));
      logger.info('key: %s', config.API_KEY);
      logger.debug('below the level');
      await once(logger.end(), 'finish');
      const text = stream.read();
      expectNoSecret(text);
      expect(text.trimEnd().split('\n')).to.have.length(6);
      expect(text).to.include('eu-central-1').and.include('key: [redacted]').and.include('cannot reach postgres://');
    }
  });

  it('is not needed for the copies of a config with conceal: true', () => {
    const config = loadConfig({ conceal: true });
    const lines = pinoLines((logger) => (logger.info(config), logger.child(config).info('child')));
    for (const line of lines) expect(line).to.include('eu-central-1');
    for (const text of [...lines, inspect(config), JSON.stringify(config)]) expectNoSecret(text);
    for (const copy of [{ ...config }, structuredClone(config)]) expect(copy).to.deep.equal({ REGION: 'eu-central-1' });
    expect(config).to.nested.include({ SHORT_TOKEN: 'ZQX', 'SETTINGS.smtp.password': 'ZQX-in-json' });
  });
});

describe('redact of text', () => {
  it('masks the parts of a secret that a program may print on their own', () => {
    const cases = [
      ['A_TOKEN', '"hunter2"\n', 'hunter2'],
      ['A_URL', 'pg://me:p%40ss%2Fword@db', 'p@ss/word', 'p%40ss%2Fword', 'p%40ss%2fword'],
      ['A_URL', 'pg://me:hunter2@db/lib@2', 'hunter2'],
      ['A_URL', 'redis://:hunter2@a,redis://:hunter3@b', 'hunter2', 'hunter3'],
      ['A_URL', 'sqlserver://db;user=sa;password={hun;ter2};encrypt=true', 'hun;ter2'],
      ['A_URL', 'jdbc:oracle:thin:me/hunter2@db', 'hunter2'],
      ['A_DSN', 'app/hunter22@db:1521/shop', 'hunter22'],
      ['A_DSN', 'app/"hun@ter2"@db', 'hun@ter2'],
      ['A_SECRET', 'https://rpc.example.test/v1alpha1/9f8e7d6c5b?id=a1b2%2Fc3d4', '9f8e7d6c5b', 'a1b2/c3d4'],
      ['A_SECRET', 'wss://rpc.example.test/AbcdEfghIjklMnop/', 'AbcdEfghIjklMnop'],
      ['A_URL', 'https://api.telegram.org/bot123:AAH-x9_k2LmQ/send', 'AAH-x9_k2LmQ'],
      ['A_SECRET', 'HTTPS://Hooks.Example.test:443/a b', 'https://hooks.example.test/a%20b'],
      ['HEADERS', 'a=b,Authorization=Bearer hunter2', 'hunter2'],
      ['API_KEYS', 'first-key, second-key', 'first-key', 'second-key'],
      ['API_KEYS', 'a=hunter22&b=hunter33', 'hunter22', 'hunter33'],
      ['A_SECRET', btoa('decoded text'), 'decoded text'],
      ['A_SECRET', '{"stripe":"hunter2","more":[12345678]}', 'hunter2', '12345678'],
      ['A_SECRET', '{"a":"b"}', '{"a":"b"}'],
      ['TLS', privateKey.replaceAll('\n', ' '), KEY_LINE],
    ];
    for (const [name, text, ...held] of cases) {
      reset();
      resolved(name, text, { trim: false });
      for (const each of held) expect(redact(each), text).to.equal('[redacted]');
    }
  });

  it("masks defaults, fallbacks and a YAML config's variables", () => {
    resolved('A_TOKEN', undefined, { default: 'by-default' });
    createSecrets({}).fetch('A', 'by-fallback');
    defineSchema({ B_TOKEN: { default: () => 'computed' } }, { derive: () => ({ apiKey: 'derived' }) }).load({
      from: {},
    });
    parseConfig('a: !env C_TOKEN', { from: { C_TOKEN: 'in-yaml' } });
    expect(redact('by-default by-fallback computed derived in-yaml')).to.equal(Array(5).fill('[redacted]').join(' '));
  });

  it('leaves alone what is plain, or too short to tell from other text', () => {
    resolved('A_TOKEN', '1');
    resolved('B_TOKEN', 'info');
    resolved('SORT_TOKEN', 'by-name', { secret: false });
    resolved('A_URL', 'pg://postgres@db.example.test/shop');
    resolved('A_CREDENTIALS', '{"type":"service_account","project_id":"shop-prod","private_key":"hunter2"}');
    resolved('A_SECRET', 'https://api.example.test/v1alpha1/2024-01-31/services');
    resolved('B_SECRET', 'pg://db/shop_2024');
    const line =
      '{"level":"info","n":1,"msg":"v1alpha1 2024-01-31 services shop_2024 1 info by-name postgres db.example.test service_account shop-prod"}';
    expect(redact(line)).to.equal(line);
  });

  it('masks any secret in any encoding, and keeps any JSON valid', () => {
    const unit = fc.constantFrom(...'ZQ19n"\'`\\/%&<+ ${}:,é€\n\t', '😀');
    const texts = fc.string({ unit, maxLength: 12 });
    const encoders = [String, JSON.stringify, encodeURIComponent, inspect, (a) => `${new URLSearchParams({ a })}`];
    const property = fc.property(texts, texts, texts, fc.constantFrom(...encoders), (middle, before, after, encode) => {
      reset();
      const secret = resolved('A_TOKEN', `nJJ${middle}JJ1`);
      expect(redact(before + encode(secret) + after)).not.to.include('JJ');
      const entry = { a: before + encode(secret) + after, b: `\n${secret.slice(1)}`, c: after, d: 1 };
      const masked = JSON.parse(redact(JSON.stringify(entry)));
      expect(masked.a).not.to.include('JJ');
      expect(masked).to.include({ c: after, d: 1 });
    });
    fc.assert(property);
  });

  it("masks a secret as other languages' encoders write it", () => {
    resolved('A_TOKEN', "aB3/x+9 =~'😀");
    const written = {
      'quote in Python': 'aB3/x%2B9%20%3D~%27%F0%9F%98%80',
      'QueryEscape in Go': 'aB3%2Fx%2B9+%3D~%27%F0%9F%98%80',
      'urlencode in PHP': 'aB3%2Fx%2B9+%3D%7E%27%F0%9F%98%80',
      'json_encode in PHP': String.raw`aB3\/x+9 =~'\ud83d\ude00`,
      Gson: String.raw`aB3/x+9 \u003d~\u0027😀`,
      '.NET': String.raw`aB3/x\u002B9 =~\u0027\uD83D\uDE00`,
      esbuild: String.raw`aB3/x+9 =~'\u{1F600}`,
    };
    for (const [encoder, text] of Object.entries(written)) expect(redact(text), encoder).to.equal('[redacted]');
  });

  it('hides a list whose delimiter cuts a credential', () => {
    const specs = { BROKERS: 'array', HEADER: { as: 'set', delimiter: ' ' }, OTHERS: 'array' };
    const from = {
      BROKERS: 'amqp://a:b,hunter2@mq',
      HEADER: 'Accept: Bearer hunter2',
      OTHERS: 'amqp://a:b@mq,amqp://c',
    };
    expect(JSON.parse(JSON.stringify(defineSchema(specs).load({ from })))).to.deep.equal({
      BROKERS: '[redacted]',
      HEADER: '[redacted]',
      OTHERS: ['amqp://[redacted]@mq', 'amqp://c'],
    });
  });

  it('masks all of secrets that overlap', () => {
    const ab = (constraints) => fc.string({ unit: fc.constantFrom('Z', 'Q'), ...constraints });
    const secretLists = fc.array(ab({ minLength: 6, maxLength: 9 }), { minLength: 1, maxLength: 4 });
    const property = fc.property(secretLists, ab({ minLength: 60 }), (secrets, text) => {
      reset();
      secrets.forEach((secret, index) => resolved(`KEY_${index}`, secret));
      const isCovered = (at) =>
        secrets.some((each) => text.slice(Math.max(0, at - each.length + 1), at + each.length).includes(each));
      expect(redact(text).replaceAll('[redacted]', '')).to.equal([...text].filter((_, at) => !isCovered(at)).join(''));
    });
    fc.assert(property);
  });

  it('masks a number only when it is the secret', () => {
    resolved('A_PIN', '123456');
    expect(redact('{"time":1712345678,"a":123456}')).to.equal('{"time":1712345678,"a":"[redacted]"}');
    expect(redact([1712345678, 123456, 123456n])).to.deep.equal([1712345678, '[redacted]', '[redacted]']);
  });

  it('forgets old values of a secret that rotates, and no other secret', () => {
    resolved('A_URL', 'pg://me:long-lived@db');
    for (let count = 0; count < 2000; count++) {
      resolved('A_TOKEN', `value-${count}!`);
      resolved(`TENANT_${count}_KEY`, `tenant-${count}!`);
      resolved(`PLAIN_${count}`, 'plain');
    }
    const kept = ['long-lived', 'value-1999!', 'value-1968!', 'tenant-1999!'];
    expect(kept.map((text) => redact(text))).to.deep.equal(kept.map(() => '[redacted]'));
    expect(redact('value-1967! tenant-1000!')).to.equal('value-1967! tenant-1000!');
  });

  it('masks what another copy of envish resolved, and shows nothing on globalThis', () => {
    const body = async (first) => {
      const second = await import(process.getBuiltinModule('node:url').pathToFileURL('dist/web/index.mjs'));
      first.createEnv({ A_TOKEN: 'from-first' }).string('A_TOKEN');
      const before = second.redact('from-first from-second');
      second.createEnv({ B_URL: 'pg://me:from-second@db' }).urlString('B_URL');
      const global = process.getBuiltinModule('node:util').inspect(globalThis, { showHidden: true, depth: 3 });
      return { before, after: first.redact('from-first from-second'), isShown: global.includes('from-first') };
    };
    expect(inProcess(body)).to.deep.equal({
      before: '[redacted] from-second',
      after: '[redacted] [redacted]',
      isShown: false,
    });
  });

  it('works on the web host', () => {
    const body = async () => {
      const { defineSchema, redact } = await import(
        process.getBuiltinModule('node:url').pathToFileURL('dist/web/index.mjs')
      );
      const from = { A: 'pg://me:hun%20ter2@db' };
      for (const name of ['Buffer', 'TextEncoder', 'TextDecoder', 'structuredClone']) globalThis[name] = undefined;
      defineSchema({ A: 'string' }).load({ from });
      return redact({ a: 'hun ter2', token: 'b' });
    };
    expect(inProcess(body)).to.deep.equal({ a: '[redacted]', token: '[redacted]' });
  });
});

describe('redact of a value', () => {
  beforeEach(() => resolved('A_TOKEN', 'hunter2'));

  it('gives a masked copy, and leaves its argument as it was', () => {
    class Client {
      #dsn = 'hunter2';
      toJSON() {
        return { dsn: this.#dsn };
      }
    }
    const [date, bytes, level] = [new Date(), new Uint8Array(1), Symbol('level')];
    const build = (secret, other, more) => ({
      list: [`a ${secret}`, new Set([secret]), new Map([['password', other]])],
      headers: { authorization: other, host: 'a', hasPassword: true },
      [secret]: 1,
      [level]: [secret],
      plain: [date, bytes, null, undefined, 1n],
      ...more,
    });
    const others = { url: new URL('https://a.test/hunter2'), client: new Client(), body: Buffer.from('a hunter2') };
    const given = build('hunter2', 'unknown', others);
    const masked = { url: 'https://a.test/[redacted]', client: { dsn: '[redacted]' }, body: '[redacted]' };
    expect(redact(given)).to.deep.equal(build('[redacted]', '[redacted]', masked));
    expect(given).to.deep.equal(build('hunter2', 'unknown', others));
  });

  it("follows a config's secret options over its keys' names", () => {
    const config = defineSchema({ SORT_TOKEN: { secret: false }, A: { secret: true } });
    expect(redact(config.load({ from: { SORT_TOKEN: 'a', A: 'b' } }))).to.deep.equal({
      SORT_TOKEN: 'a',
      A: '[redacted]',
    });
  });

  it('copies errors with their class, their causes and their fields', () => {
    const cause = new AggregateError([new DOMException('hunter2', 'AbortError')], 'hunter2');
    const error = Object.assign(new TypeError('bad hunter2', { cause }), { code: 'E_hunter2' });
    cause.cause = error;
    const copy = redact(error);
    expect(copy).to.be.instanceOf(TypeError).and.include({ message: 'bad [redacted]', code: 'E_[redacted]' });
    expect(copy.cause.cause).to.equal(copy);
    expect(copy.cause.errors[0].name).to.equal('AbortError');
    expect(inspect(copy, { depth: null }) + JSON.stringify(copy)).not.to.include('hunter2');
    expect(error.stack).to.include('hunter2');
  });

  it('survives cycles, getters that throw, revoked proxies and any depth', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const value = {
      ...JSON.parse('{"__proto__":"hunter2"}'),
      proxy,
      get broken() {
        throw new Error('hunter2');
      },
      deep: Array.from({ length: 20_000 }).reduce((inner) => [inner], 'hunter2'),
    };
    value.self = value;
    const copy = redact(value);
    expect(copy).to.include({ self: copy, broken: '[unreadable]', proxy: '[unreadable]', ['__proto__']: '[redacted]' });
    expect(copy.deep.flat(Infinity)).to.deep.equal(['[too deep]']);
  });
});
