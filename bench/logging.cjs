// Prints the nanoseconds that pino takes to write one line to /dev/null: logging.cjs plain|redact LINE
const { createHash } = require('node:crypto');
const { defineSchema, redact } = require('envish');
const pino = require('pino');

const [side, kind] = process.argv.slice(2);
const random = (seed, length) => createHash('sha512').update(`${seed}`).digest('base64').slice(0, length);

const from = { DATABASE_URL: `postgres://app:${encodeURIComponent(random('db', 12))}@db.internal/shop` };
for (let index = 1; index < 20; index++) from[`SERVICE_${index}_KEY`] = random(index, 8 + 3 * index);
defineSchema(Object.fromEntries(Object.keys(from).map((name) => [name, 'string']))).load({ from });

const headers = { host: 'shop.example.test', 'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) Firefox/140.0' };
const logger = pino(side === 'redact' ? { hooks: { streamWrite: redact } } : {}, pino.destination('/dev/null'));
const log = {
  message: (count) => logger.info(`job ${count} is done`),
  request: (count) =>
    logger.info({ req: { id: count, method: 'GET', url: `/orders/${count}?page=2`, headers }, ms: 12 }, 'request done'),
  secret: (count) => logger.info({ count, db: from.DATABASE_URL }, 'connected'),
}[kind];

function batch(lines) {
  const start = process.hrtime.bigint();
  for (let count = 0; count < lines; count++) log(count);
  return Number(process.hrtime.bigint() - start) / lines;
}

console.log(Math.min(...Array.from({ length: 20 }, () => batch(5000))));
