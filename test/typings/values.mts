// Compiled, never run: the types of values, limits, validators and namespaces.
import { defineSchema, dump, env, nenv, parse, register } from 'envish';
import { autoregister, parseConfig, setConfigDir } from 'envish/yaml';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Wanted>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Wanted> extends true ? [] : [never]
) => void;

exactly<string>()(env.urlString('A', { required: true, protocols: ['postgres'] }));
exactly<string | undefined>()(env.connectionString('A'));
exactly<string | undefined>()(env.pem('A'));
exactly<Uint8Array>()(env.base64('A', { required: true, min: 32 }));
exactly<bigint | undefined>()(env.bigint('A', { min: 1, max: 10n }));
exactly<string>()(env.base64('A', { encoding: 'utf8', default: 'cGx1bQ==' }));
exactly<string | undefined>()(
  env.base64('A', { encoding: 'utf8', validatedBy: (text: string) => text.startsWith('{') }),
);
exactly<Uint8Array | undefined>()(env.base64('A', { validatedBy: (bytes: Uint8Array) => bytes.byteLength }));
exactly<readonly string[] | undefined>()(env.array('A', { of: 'base64', encoding: 'utf8' }));
exactly<readonly Uint8Array[] | undefined>()(env.array('A', { of: 'base64' }));
exactly<readonly number[] | undefined>()(env.array('A', { of: 'bytes', unit: 'MB', binary: true, min: 1 }));
exactly<string>()(dump('plum', { as: 'base64', encoding: 'utf8' }));
env.email('A', { displayName: true });
env.hash('A', { decode: false });
env.bigint('A', { min: 1n, max: '1e30' });
env.date('A', { min: new Date(), max: '2030-01-01', format: 'dd.MM.yyyy' });
env.semver('A', { min: '1.2.0' });
parse('1', { as: z.coerce.number(), max: 5 });
// @ts-expect-error -- a length is a number
env.string('A', { min: '3' });
// @ts-expect-error -- a pattern is a RegExp
env.string('A', { pattern: '^a' });
// @ts-expect-error -- only a string is trimmed on request
env.integer('A', { trim: true });
// @ts-expect-error -- a duration's unit
env.bytes('A', { unit: 'ms' });

const config = defineSchema({
  DATABASE_URL: 'urlString',
  KEY: { as: 'base64', min: 32, validatedBy: (bytes: Uint8Array) => bytes.byteLength },
  NOTE: { as: 'base64', encoding: 'utf8', validatedBy: (text: string) => text.startsWith('{') },
  TIMEOUT: { as: 'duration', min: '1s', max: 60_000, default: (seen) => seen.DATABASE_URL.length },
  LEVEL: { fromSet: ['debug', 'info'], ignoreCase: true, trim: true },
  REGION: { pattern: /^[a-z]+$/, max: 8 },
}).load();
exactly<{
  readonly DATABASE_URL: string;
  readonly KEY: Uint8Array;
  readonly NOTE: string;
  readonly TIMEOUT: number;
  readonly LEVEL: 'debug' | 'info';
  readonly REGION: string;
}>()(config);

exactly<number>()(parse('4', 'integer', (count) => count % 2 === 0));
exactly<number>()(env.parse('A', { as: 'integer', validatedBy: (count) => count > 0 }, (count) => count < 9));
exactly<number>()(register('A', { as: 'integer', validatedBy: (count) => count > 0 }));
exactly<string>()(parse('a', 'string', (text) => text.startsWith('a')));
exactly<URL | undefined>()(register('A', { as: 'url' }, (url) => url.port));

const app = nenv('app', {
  'verbose?': {},
  'colour?': { default: true },
  'loud?': { load: (text) => text.length },
  debug: { as: 'boolean', writable: true, dump: (on: boolean) => (on ? 1 : null) },
});
exactly<boolean>()(app['verbose?']);
exactly<boolean>()(app['colour?']);
exactly<number | false>()(app['loud?']);
app.debug = true;
// @ts-expect-error -- not declared
void app.verbose;
// @ts-expect-error -- a string has no such default
nenv('app', { name: { default: true } });
nenv()['debug?'] = true;

const loose = nenv('app', { port: 'port', debug: { as: 'boolean', writable: true } }, { strict: false });
exactly<number | undefined>()(loose.port);
exactly<string | undefined>()(loose.other);
loose.debug = true;
loose.other = 'text';
exactly<string | undefined>()(new (nenv.build({ port: 'port' }, { strict: false }))('db').other);

setConfigDir(new URL('config', import.meta.url));
parseConfig('a: 1', { onWarning: ({ code }) => code === 'suspicious' });
autoregister('a.yml', { onWarning: ({ line }) => line });
