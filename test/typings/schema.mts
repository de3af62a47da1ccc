// Compiled, never run. `exactly<T>()(value)` compiles only when the value's type is T.
import { configAccessor, defineSchema, fromEnv, type InferConfig, type Schema } from 'envish';

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
declare function exactly<Wanted>(): <Actual>(
  value: Actual,
  ...proof: Same<Actual, Wanted> extends true ? [] : [never]
) => void;

const shared = defineSchema(
  { WORKERS: { default: 1 }, REGION: 'string', TLS: 'boolean', KEY: { as: 'string', groups: 'production' } },
  { defaultType: 'integer', derive: (config) => ({ doubled: config.WORKERS * 2 }) },
);

const schema = defineSchema(
  {
    DATABASE_URL: { as: 'url', key: ['DATABASE_URL', 'POSTGRES_URL'] },
    LOG_LEVEL: {
      formerly: 'LOGLEVEL',
      fromSet: ['info', 'debug'],
      defaultIn: { development: 'debug', test: 'silent' },
    },
    smtp: defineSchema({
      host: 'host',
      port: { as: 'port', default: 25 },
      auth: defineSchema({ user: { required: false } }),
    }),
    REGION: { fromSet: ['eu', 'us'] },
    NEXT_PUBLIC_API: 'url',
    RELAY: {
      as: 'port',
      default(config) {
        exactly<number>()(config.smtp.port);
        exactly<number>()(config.WORKERS);
        // @ts-expect-error -- derived later
        void config.doubled;
        return config.smtp.port + 1;
      },
      defaultIn: { test: (config) => config.WORKERS },
    },
  },
  {
    extends: [shared],
    publicPrefix: 'NEXT_PUBLIC_',
    inlined: { NEXT_PUBLIC_API: process.env.NEXT_PUBLIC_API, NODE_ENV: process.env.NODE_ENV },
    validate: (config) => (config.smtp.port === 465 && !config.TLS ? 'port 465 needs TLS' : undefined),
    derive: (config) => ({ tripled: config.doubled + config.WORKERS }),
    envFiles: '.env',
  },
);

interface Config {
  readonly WORKERS: number;
  readonly TLS: boolean;
  readonly KEY: string | undefined;
  readonly doubled: number;
  readonly DATABASE_URL: URL;
  readonly LOG_LEVEL: 'info' | 'debug' | 'silent';
  readonly smtp: { readonly host: string; readonly port: number; readonly auth: { readonly user: string | undefined } };
  readonly REGION: 'eu' | 'us';
  readonly NEXT_PUBLIC_API: URL;
  readonly RELAY: number;
  readonly tripled: number;
}
exactly<Config>()(schema.load());
exactly<Config>()(schema.lazy({ from: [process.env, { A: 1 }], mode: 'test', allowMissing: true, conceal: true }));
exactly<Config>()(schema.live({ isServer: false, secretsDir: '/run/secrets' }).current);
exactly<InferConfig<typeof schema>>()(schema.load());
exactly<string>()(schema.load({ groups: ['production', undefined] }).KEY);
exactly<string | undefined>()(schema.load({ groups: null }).KEY);
exactly<string>()(defineSchema({ shared }).load({ groups: 'production' }).shared.KEY);
exactly<'eu' | 'us'>()(defineSchema({}, { extends: [shared, schema] }).load().REGION);
exactly<string>()(defineSchema({}, { extends: [schema, shared] }).load().REGION);
exactly<number>()(defineSchema({}, { extends: [schema] }).load().WORKERS);
export const any: Schema[] = [
  defineSchema({ A: 'string' }),
  defineSchema({ A: 'string' }, { prefix: 'a', groups: 'b' }),
];

const grouped = defineSchema({ KEY: { groups: 'production' } }, { groups: 'production' });
exactly<string>()(grouped.load().KEY);
exactly<string>()(grouped.load({ from: {} }).KEY);
exactly<string | undefined>()(grouped.load({ groups: 'test' }).KEY);
exactly<{ readonly KEY: string }>()({} as InferConfig<typeof grouped>);

const publicPrefix = ['VITE_', 'PUBLIC_'] as const;
const specs = {
  viteApiURL: 'url',
  title: { key: ['PUBLIC_TITLE', 'TITLE'] },
  public: defineSchema({ mapKey: 'string' }),
  SECRET: 'string',
} as const;
const all = { VITE_API_URL: '', PUBLIC_TITLE: undefined, PUBLIC_MAP_KEY: true };
const open = defineSchema(specs, { publicPrefix, inlined: all });
defineSchema(specs, { publicPrefix });
// @ts-expect-error -- a camelCase property's variable is left out
defineSchema(specs, { publicPrefix, inlined: { PUBLIC_TITLE: '', PUBLIC_MAP_KEY: '' } });
// @ts-expect-error -- a key is left out
defineSchema(specs, { publicPrefix, inlined: { VITE_API_URL: '', PUBLIC_MAP_KEY: '' } });
// @ts-expect-error -- a section's variable is left out
defineSchema(specs, { publicPrefix, inlined: { VITE_API_URL: '', PUBLIC_TITLE: '' } });
// @ts-expect-error -- a prefixed variable is left out
defineSchema({ api: 'url' }, { prefix: 'vite', publicPrefix: 'VITE_', inlined: {} });
// @ts-expect-error -- a base's variable is left out
defineSchema({}, { extends: [defineSchema({ VITE_A: 'url' })], publicPrefix: 'VITE_', inlined: {} });
// @ts-expect-error -- the base's prefix holds here too
defineSchema({ VITE_B: 'url' }, { extends: [open], inlined: {} });
defineSchema({ VITE_B: 'url' }, { extends: [open], inlined: { VITE_B: '' } });

// @ts-expect-error -- a default of another type
defineSchema({ A: { as: 'port', defaultIn: { test: true } } });
// @ts-expect-error -- a rule returns messages, and not a verdict
defineSchema({ A: 'port' }, { validate: (config) => config.A > 1 });
defineSchema({ A: 'port' }, { validate: (config) => [config.A > 1 && 'too high', undefined] });
// @ts-expect-error -- not a schema
defineSchema({}, { extends: [{ A: 'port' }] });
// @ts-expect-error -- a misspelt option
defineSchema({}, { extend: [shared] });
// @ts-expect-error -- not in the section
void schema.load().smtp.other;

export class Client {
  @fromEnv('A', { as: 'integer', default: () => 30, required: false }) accessor timeout!: number;
}
configAccessor(Client, 'retries', 'B', { as: 'integer', default: () => 3 });
// @ts-expect-error -- a default of another type
configAccessor(Client, 'retries', 'B', { as: 'integer', default: () => true });

// A spec with several options keeps its type in another spec's function, and in the schema's own.
defineSchema(
  {
    DB: { as: 'url', secret: true, description: 'The database' },
    IDS: { as: 'array', of: 'integer', required: false },
    HOST: { default: (config) => `${config.DB.hostname}${config.IDS?.[0]?.toFixed()}` },
  },
  { derive: (config) => ({ port: config.DB.port }), validate: (config) => config.DB.port === '' && 'No port' },
).load().port satisfies string;
