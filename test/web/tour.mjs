// Bundled for each web host, and run as it is on Node: the two must observe the same.
import * as envish from 'envish';

const { createEnv, defineSchema, defineType, dump, env, nenv, parse, redact, register, secrets } = envish;

/** What a call gives or throws, as JSON can carry it. */
function outcome(call) {
  try {
    return { value: call() };
  } catch (error) {
    return { error: `${error.name}: ${error.message}`, ours: error instanceof envish.EnvError };
  }
}

const outcomes = (calls) => Object.fromEntries(Object.entries(calls).map(([name, call]) => [name, outcome(call)]));

/** `texts` holds pairs of a type and a text. */
export function everywhere(texts) {
  const from = { PORT: '8080', API_TOKEN: 'hunter2-hunter2', CACHE: 'redis://app:open-sesame@cache', WAIT: 'soon' };
  const schema = defineSchema({ PORT: 'port', API_TOKEN: 'string', CACHE: 'url' });
  const config = schema.load({ from });
  return outcomes({
    names: () =>
      Object.keys(envish)
        .filter((name) => !/^(default|__esModule|module\.exports)$/.test(name))
        .sort(),
    ...Object.fromEntries(texts.map(([as, text]) => [`${as} ${text}`, () => dump(parse(text, as), as)])),
    zone: () => parse('31/01/2024', { as: 'date', format: '%d/%m/%Y', timeZone: 'Asia/Tokyo' }).toISOString(),
    tooLong: () => parse('é'.repeat(2 ** 19 + 1), 'array'),
    ownType: () => (defineType('shout', { parse: (text) => text.toUpperCase() }), parse('a', 'shout')),
    values: () => [config.PORT, config.API_TOKEN, config.CACHE.host, config.CACHE instanceof URL],
    masked: () => JSON.stringify(config),
    redacted: () => redact(`sent ${config.API_TOKEN} to ${config.CACHE}`),
    undeclared: () => config.PROT,
    report: () => defineSchema({ PROT: 'port', API_TOKEN: 'uuid', CACHE: 'port', WAIT: 'duration' }).load({ from }),
    explained: () => JSON.stringify(schema.explain({ from })),
    helpers: () => createEnv(from).integer('PORT'),
    unset: () => [env.port('TOUR_PORT', { default: 80 }), nenv('tour').port ?? null, secrets.fetch('TOUR_KEY', 'none')],
    missing: () => env.fetch('TOUR_ABSENT'),
    registered: () => register({ TOUR_WAIT: { as: 'duration', default: '2s' } }).TOUR_WAIT,
  });
}

export function needingNode() {
  const secretFile = { from: { KEY_FILE: 'secret.txt' } };
  return outcomes({
    envFiles: () => defineSchema({ A: 'string' }).load({ envFiles: '.env' }),
    'envFiles of createEnv': () => createEnv({}, { envFiles: '.env' }).get('A'),
    'a secret file': () => defineSchema({ KEY: { secret: true } }).load(secretFile),
    'secrets.fetch': () => envish.createSecrets(secretFile.from).fetch('KEY'),
    mustExist: () => parse('a', { as: 'filePath', mustExist: true }),
    resolve: () => parse('a', { as: 'filePath', resolve: true }),
  });
}

export function missingSecret() {
  return outcome(() => defineSchema({ KEY: { secret: true } }).load({ from: {} })).error;
}

/** install() with no `process`, and then on one such as a polyfill makes. */
export function installing() {
  const refusal = outcome(envish.install).error;
  // Under another name, since Vite substitutes `process.env`.
  const polyfill = (globalThis.process = { env: { WORKERS: '4' } });
  try {
    envish.install();
    const seen = [polyfill.env.integer('WORKERS')];
    polyfill.env.WORKERS = '5';
    return { refusal, seen: [...seen, polyfill.env.integer('WORKERS'), env.get('WORKERS'), nenv().workers] };
  } finally {
    envish.uninstall();
    delete globalThis.process;
  }
}
