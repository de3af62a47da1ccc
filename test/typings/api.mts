// Compiled, never run. `exactly<T>()(value)` compiles only when the value's type is T.
import { spawn } from 'node:child_process';
import { createEnv, defineSchema, defineType, dump, env, fromEnv, nenv, parse, range, register, secrets } from 'envish';
import type { InferConfig, IntegerRange, Json } from 'envish';
import plugin from 'envish/eslint';
import { withEnv } from 'envish/testing';
import { loadConfig } from 'envish/yaml';
import * as v from 'valibot';
import { z } from 'zod';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Wanted>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Wanted> extends true ? [] : [never]
) => void;

// @ts-expect-error -- the check itself can fail
exactly<string>()(env.get('A'));

exactly<boolean>()(process.env.boolean('A', { default: false }));
exactly<number | undefined>()(process.env.integer('A'));
exactly<Date>()(process.env.date('A', { required: true, format: '%F' }));
exactly<readonly number[]>()(process.env.array('A', { of: 'integers', default: [1] }));
exactly<string | undefined>()(process.env.port);
spawn('true', { env: { A: '1' } });
process.env = { ...process.env, A: '1' };
export const plain: NodeJS.ProcessEnv = {};
export const record: Record<string, string | undefined> = process.env;
createEnv(process.env);

exactly<number>()(env.duration('A', { default: '30s', validatedBy: (ms) => ms > 0 }));
exactly<number | undefined>()(env.integer('A', { default: 1 as number | undefined }));
exactly<number | undefined>()(env.port('A', { fromSet: range(1, 5) }));
exactly<number | null>()(env.integer('A', { ifUnset: null }));
exactly<'a' | 'b'>()(env.string('A', { fromSet: ['a', 'b'], required: true }));
exactly<'a' | 'other'>()(env.string('A', { fromSet: ['a'], default: 'other' }));
exactly<readonly ('a' | 'b')[]>()(env.array('A', { fromSet: ['a', 'b'], default: [] }));
exactly<ReadonlySet<URL> | undefined>()(env.setOf('A', { of: 'url', validatedBy: (urls) => [...urls][0]?.host }));
exactly<Readonly<Record<string, number>> | undefined>()(env.hash('A', { of: 'int' }));
exactly<string | false | undefined>()(env.stringUnlessFalsey('A'));
exactly<IntegerRange | undefined>()(env.integerRange('A'));
exactly<Json | undefined>()(env.json('A'));
exactly<string | number>()(env.fetch('A', () => 1));
exactly<string>()(secrets.fetch('A'));
// @ts-expect-error -- a default of another type
env.boolean('A', { default: 3 });
// @ts-expect-error -- a misspelt option beside a right one
env.integer('A', { required: true, defualt: 3 });
// @ts-expect-error -- another type's option
env.integer('A', { format: '%F' });

exactly<number>()(parse('1', { as: 'float' }));
exactly<URL | undefined>()(parse('', 'url'));
exactly<string>()(dump(5, 'duration'));
exactly<number | undefined>()(parse('1', { as: z.coerce.number() }));
exactly<Date>()(
  env.parse('A', {
    as: v.pipe(
      v.string(),
      v.transform((text) => new Date(text)),
    ),
    required: true,
  }),
);
// @ts-expect-error -- an unknown type
parse('1', { as: 'interger' });

exactly<{ readonly A: number; readonly B: boolean; readonly D: Date | undefined }>()(
  register({
    A: { as: 'integer', validatedBy: (n) => n > 0 },
    B: { as: 'boolean', ifUnset: true },
    C: { as: 'date', named: 'D' },
  }),
);
exactly<string>()(register('A', { within: globalThis }));
// @ts-expect-error -- a misspelt option
register({ A: { as: 'port', defualt: 1 } });
// @ts-expect-error -- a misspelt option
nenv('a', { b: { as: 'port', writeable: true } });

exactly<string | undefined>()(nenv('git').editor);
export const verbose: boolean | undefined = nenv('git')['verbose?'];
const web = nenv('web', { threads: 'integer', data: { load: (text) => text.length, writable: true, default: 0 } });
exactly<number | undefined>()(web.threads);
exactly<number>()(web.data);
exactly<boolean>()(web['threads?']);
web.data = 1;
// @ts-expect-error -- not writable
web.threads = 1;
// @ts-expect-error -- not declared
void web.other;
class Database extends nenv.build({ port: { as: 'port', default: 5432 } }) {}
exactly<number>()(new Database('main').port);

const schema = defineSchema(
  {
    FORCE_SSL: 'boolean',
    PORT: { as: 'port', default: (config) => (config.FORCE_SSL ? 443 : 80) },
    databaseUrl: { as: 'url', secret: true },
    SMTP_HOST: { required: (config) => config.FORCE_SSL },
    KEY: { groups: ['production'] },
    LEVEL: { fromSet: ['a', 'b'], default: 'a' },
    NOTE: { as: 'env', required: false },
    SIZES: { as: 'array', of: 'bytes' },
    MODE: z.enum(['x', 'y']),
  },
  { keyAlias: () => process.env.NODE_ENV, derive: (config) => ({ host: config.databaseUrl.hostname }) },
);
exactly<{
  readonly FORCE_SSL: boolean;
  readonly PORT: number;
  readonly databaseUrl: URL;
  readonly SMTP_HOST: string | undefined;
  readonly KEY: string | undefined;
  readonly LEVEL: 'a' | 'b';
  readonly NOTE: string | undefined;
  readonly SIZES: readonly number[];
  readonly MODE: 'x' | 'y';
  readonly host: string;
}>()(schema.load());
exactly<string>()(schema.load({ groups: ['production'] }).KEY);
exactly<string>()(schema.live({ groups: 'default, production' }).current.KEY);
exactly<string | undefined>()(schema.load({ groups: process.env.NODE_ENV }).KEY);
exactly<string | undefined>()(schema.load({ groups: process.env.CI ? 'production' : 'default' }).KEY);
exactly<string | undefined>()(schema.load({ groups: process.env.CI ? 'production' : undefined }).KEY);
exactly<string | undefined>()(schema.load({ groups: [process.env.CI ? 'production' : 'test'] }).KEY);
exactly<string>()(
  schema.load({ groups: [process.env.CI ? 'ci' : 'test', 'production'], onWarning: ({ line }) => line }).KEY,
);
exactly<InferConfig<typeof schema>>()(schema.load());
exactly<InferConfig<typeof schema, 'production'>>()(schema.load({ groups: ['production'] }));
// @ts-expect-error -- a misspelt option
schema.load({ from: {}, gruops: 'production' });
exactly<number>()(defineSchema({ A: { default: 1 } }, { defaultType: 'integer' }).load().A);
// @ts-expect-error -- not declared
void schema.load().OTHER;
// @ts-expect-error -- a default of another type
defineSchema({ A: { as: 'port', default: true } });
// @ts-expect-error -- a misspelt option
defineSchema({ A: { as: 'port', defualt: 1 } });

const linked = defineSchema({
  PORT: 'port',
  DB: { as: 'url', secret: true },
  LIMIT: { as: 'integer', required: false },
  ADMIN_PORT: { as: 'port', default: (config) => config.PORT + 1 },
  NAME: { secret: true, validatedBy: (text) => text.length > 3 },
  DB_HOST: {
    default(config) {
      exactly<number | undefined>()(config.LIMIT);
      exactly<number>()(config.ADMIN_PORT);
      // @ts-expect-error -- not declared
      void config.OTHER;
      return config.DB.hostname;
    },
  },
});
exactly<string>()(linked.load().DB_HOST);
exactly<string>()(parse('a', { validatedBy: (text) => text.length > 3 }));
exactly<string>()(register('A', { validatedBy: (text) => text.length > 3 }));
exactly<string>()(register('A'));

interface Bindings {
  PORT: string;
}
declare const bindings: Bindings;
exactly<number>()(linked.load({ from: bindings }).PORT);

export class Client {
  @fromEnv('A', { as: 'integer', default: 30 }) accessor timeout!: number;
  @fromEnv('A') static accessor label: string;
  // @ts-expect-error -- an integer is no string
  @fromEnv('A', { as: 'integer' }) accessor wrong!: string;
}

declare module 'envish' {
  interface Types {
    percent: number;
  }
  interface TypeOptions {
    percent: { scale?: number };
  }
}
defineType('percent', { parse: (text, { scale = 100 }) => Number(text) / scale });
exactly<number>()(env.percent('A', { default: 0.5, scale: 10 }));
exactly<number>()(defineSchema({ A: 'percent' }).load().A);
exactly<readonly number[] | undefined>()(env.array('A', { of: 'percents' }));
// @ts-expect-error -- not the declared value
defineType('percent', { parse: (text) => text });

exactly<Promise<number>>()(withEnv({ A: '1', B: undefined }, async () => 1, { isolated: true }));
exactly<{ a: number }>()(loadConfig<{ a: number }>('app'));
exactly<string>()(plugin.meta.name);
