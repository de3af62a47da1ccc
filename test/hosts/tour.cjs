// Uses each front end and each lazily loaded library, throws on a wrong answer, and returns the reader that served.
// It is given its modules, so that each host loads them in its own way.
module.exports = async function tour({ assert, envish, yaml, testing }) {
  const { defineSchema, env, install, InvalidValueError, nenv, register, secrets, uninstall } = envish;
  const before = process.env;
  Object.assign(process.env, { TOUR_ON: 'yes', TOUR_COUNT: '1', TOUR_DAY: '2024-01-31', TOUR_KEY_FILE: 'secret.txt' });

  install();
  assert.equal(process.env.boolean('TOUR_ON', { default: false }), true);
  assert.equal(process.env.integer('TOUR_COUNT'), 1);
  before.TOUR_COUNT = '2';
  assert.equal(process.env.integer('TOUR_COUNT'), 2);
  process.env.TOUR_COUNT = '3';
  assert.equal([before.TOUR_COUNT, { ...process.env }.TOUR_COUNT, nenv('tour').count].join(), '3,3,3');
  assert.equal(register({ TOUR_COUNT: { as: 'integer' } }).TOUR_COUNT, 3);
  assert.throws(() => process.env.integer('TOUR_ON', { required: true }), InvalidValueError);
  assert.equal(process.env.date('TOUR_DAY', { timeZone: 'Asia/Tokyo' }).toISOString(), '2024-01-30T15:00:00.000Z');
  assert.equal(
    await testing.withEnv({ TOUR_COUNT: '4' }, async () => env.integer('TOUR_COUNT'), { isolated: true }),
    4,
  );
  assert.equal(yaml.parseConfig('count: !env/integer TOUR_COUNT').count, 3);
  assert.equal(secrets.fetch('TOUR_KEY'), 'hunter2');
  assert.throws(() => secrets.fetch('TOUR_ABSENT'), /TOUR_ABSENT is not set/);

  const specs = { site: 'url', key: { secret: true }, sizes: { as: 'array', of: 'bytes', default: '1kB' } };
  const config = defineSchema(specs, { prefix: 'tour' }).load({ envFiles: 'tour.env' });
  assert.equal(JSON.stringify(config), '{"site":"https://example.com/","key":"[redacted]","sizes":[1000]}');
  assert.equal(
    [config.site.host, new URL('a', config.site).pathname, config.site instanceof URL].join(),
    'example.com,/a,true',
  );

  delete process.env.TOUR_COUNT;
  assert.equal(env.get('TOUR_COUNT'), undefined);
  const { reader } = env;
  uninstall();
  assert.equal(process.env, before);
  return reader;
};
