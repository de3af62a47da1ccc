// Each entry sets a side up, and returns the operation to time.
const envish = () => require('envish');
const installed = (operation) => () => (envish().install(), operation);
const stock = (operation) => () => operation;
const withEnv = (makeOperation) => () => makeOperation(envish().env);

const readSet = () => process.env.APP_NAME;
const readUnset = () => process.env.NOT_THERE;
const spread = () => ({ ...process.env });
const write = (count) => (process.env.APP_NAME = count & 1 ? 'a' : 'b');
const writeThenRead = (count) => (write(count), process.env.APP_NAME);

/** Reads 20 names from all over the environment in turn, each at a place of its own in the code, as an app does. */
function rotating(sourceOfRead, env) {
  const names = Object.keys(process.env);
  const cases = Array.from({ length: 20 }, (_, turn) => {
    const name = names[Math.floor(((((turn * 7) % 20) + 0.5) / 20) * names.length)];
    return `case ${turn}: return ${sourceOfRead(name)};`;
  });
  return new Function('env', `return (count) => { switch (count % 20) { ${cases.join(' ')} } }`)(env);
}
const rotatingRead = () => rotating((name) => `process.env.${name}`);

module.exports = {
  'stock read': stock(readSet),
  'stock unset read': stock(readUnset),
  'stock read, 20 names': rotatingRead,
  'stock === true': stock(() => process.env.ENABLE_FOO === 'true'),
  'stock Number()': stock(() => Number(process.env.MAX_THREADS ?? 1)),
  'stock spread': stock(spread),
  'stock write': stock(write),
  'stock write, read': stock(writeThenRead),
  'env-var asInt': () => {
    const { get } = require('env-var');
    return () => get('MAX_THREADS').default(4).asInt();
  },
  'installed read': installed(readSet),
  'installed unset read': installed(readUnset),
  'installed, 20 names': () => (envish().install(), rotatingRead()),
  'installed boolean': installed(() => process.env.boolean('ENABLE_FOO', { default: false })),
  'installed integer': installed(() => process.env.integer('MAX_THREADS', { default: 1 })),
  'installed spread': installed(spread),
  'installed write': installed(write),
  'installed write, read': installed(writeThenRead),
  'env.get': withEnv((env) => () => env.get('APP_NAME')),
  'env.get, 20 names': withEnv((env) => rotating((name) => `env.get('${name}')`, env)),
  'env.integer': withEnv((env) => () => env.integer('MAX_THREADS', { default: 4 })),
  'env.toObject': withEnv((env) => () => env.toObject()),
};
