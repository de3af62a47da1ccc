// With `declaration`, each of these needs a type that the emitted file can name.
import {
  configure,
  createEnv,
  createSecrets,
  defineSchema,
  env,
  envFilesFor,
  fromEnv,
  nenv,
  parse,
  range,
  register,
} from 'envish';
import { withEnv } from 'envish/testing';
import { loadConfig } from 'envish/yaml';
import { z } from 'zod';

export const count = env.integer('A');
export const flag = process.env.boolean('A', { default: false });
export const level = env.string('A', { fromSet: ['a', 'b'] });
export const list = env.array('A', { of: 'url' });
export const bytes = env.base64('A');
export const json = env.json('A');
export const parsed = parse('1', 'url');
export const one = register('A', { as: 'boolean' });
export const several = register({ A: { as: 'integer' }, B: 'url' });
export const { port, setOf, fetch, parse: parseName, register: registerName } = env;

export const base = defineSchema({ TLS: 'boolean', LEVEL: { fromSet: ['a', 'b'], required: false } });
export const schema = defineSchema(
  {
    FORCE: { as: 'boolean', default: false },
    PORT: { as: 'port', default: (config) => (config.FORCE ? 443 : 80) },
    HOST: { as: 'host', required: (config) => config.FORCE },
    KEY: { groups: ['production'] },
    RATIO: z.coerce.number(),
    IDS: { as: 'integer', fromSet: range(1, 5) },
    smtp: defineSchema({ host: 'host', secure: 'boolean' }),
  },
  { extends: [base], derive: ({ smtp, FORCE }) => ({ mail: smtp, isForced: FORCE }) },
);
export const config = schema.load();
export const lazy = schema.lazy({ groups: 'production' });
export const live = schema.live();
export const { smtp, FORCE } = config;
export const { load } = base;
export const report = [schema.check(), schema.explain(), schema.variables] as const;

export const plain = nenv('git');
export const typed = nenv('web', { port: 'port', on: { as: 'boolean', writable: true }, 'debug?': {} });
export const loose = nenv('web', { port: 'port' }, { strict: false });
export class Database extends nenv.build({ host: 'host' }) {}

export const others = [createEnv({}), createSecrets({}), configure({}), envFilesFor('test')] as const;
export const decorator = fromEnv('A', 'integer');
export const yaml = loadConfig('a.yml');
export const inside = withEnv({}, () => env.port('A'));
