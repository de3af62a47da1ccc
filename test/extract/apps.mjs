// Small apps, one for each way to read variables. In each, `extract` must find the names that start with YES_, and no
// other; `specs` are what `init` must write for them, without the prefix.
export const APPS = {
  envalid: {
    files: {
      'env.js': `const { cleanEnv, str, num, bool, json, makeValidator } = require('envalid');
        const CLIENTS = ['pg', 'mysql'];
        const spec = {
          YES_CLIENT: str({ choices: CLIENTS, default: 'pg', desc: 'The driver' }),
          // Seconds to wait
          YES_WAIT: num({ default: 5 * 60 }),
          YES_ON: bool({ default: undefined }),
          YES_SITE: str({ devDefault: 'local' }),
          // Falls back to abc
          YES_TOKEN: str({ default: 'abc' }),
          YES_BROKER: str({ choices: ['amqp://me:hunter2@queue'] }),
          YES_OWN: makeValidator(String)(),
          YES_TAGS: json({ default: ['a', 'b'] }),
          YES_LIMITS: json({ default: { size: 1 } }),
          YES_SOMETIMES: str({ default: undefined, requiredWhen: (env) => env.on }),
          YES_COMPUTED: str({ default: hostname() }),
          YES_TWO_MODES: num({ default: 1, devDefault: 2 }),
        };
        for (const key in spec) if (key + '_FILE' in process.env) load(process.env[key + '_FILE']);
        module.exports = cleanEnv(process.env, spec);
        cleanEnv({ NO_FIXED: '1' }, { NO_FIXED: str() });`,
      'use.js': "const env = require('./env'); env.YES_WAIT; env.NO_UNDECLARED;",
    },
    specs: {
      CLIENT: { as: 'string', fromSet: ['pg', 'mysql'], default: 'pg', description: 'The driver' },
      WAIT: { as: 'float', default: 300, description: 'Seconds to wait' },
      ON: { as: 'boolean', required: false },
      SITE: { as: 'string', defaultIn: { development: 'local', test: 'local' } },
      TOKEN: { as: 'string', required: false, secret: true },
      OWN: 'string',
      TAGS: { as: 'json', default: ['a', 'b'] },
      LIMITS: { as: 'json', default: { size: 1 } },
      SOMETIMES: { as: 'string', required: false },
      COMPUTED: { as: 'string', required: false },
      TWO_MODES: { as: 'float', required: false },
    },
  },
  joi: {
    files: {
      'config.js': `const Joi = require('joi');
        const schema = Joi.object().keys({
          YES_MODE: Joi.string().valid('a', 'b').required(),
          YES_SIZE: Joi.number().integer().min(1).max(9).default(3).description('Pool size'),
          YES_NOTE: Joi.string(),
          YES_STORE: Joi.string().valid('a').allow('none').insensitive().required(),
          YES_WORKERS: Joi.number().integer().positive().required(),
          YES_SENDER: Joi.string().default('12345'),
          YES_PORT: Joi.number().min(1024).required(),
        }).unknown();
        sign({ expiresIn: process.env.YES_EXPIRY || '7d' }); parseInt(process.env.YES_MASK || '644', 8);
        charge(process.env.YES_STRIPE || 'sk_test_hunter2hunter2');
        schema.prefs({}).validate(process.env);
        Joi.object({ NO_BODY: Joi.string() }).validate(request.body);`,
    },
    specs: {
      MODE: { as: 'string', fromSet: ['a', 'b'] },
      SIZE: { as: 'integer', min: 1, max: 9, default: 3, description: 'Pool size' },
      NOTE: { as: 'string', required: false },
      STORE: { as: 'string', fromSet: ['a', 'none'], ignoreCase: true },
      WORKERS: { as: 'integer', min: 1 },
      SENDER: { as: 'string', default: '12345' },
      PORT: { as: 'port', min: 1024 },
      EXPIRY: { as: 'string', default: '7d' },
      MASK: { as: 'string', default: '644' },
      STRIPE: { as: 'string', required: false, secret: true },
    },
  },
  zod: {
    files: {
      'shared.ts': `import { z } from 'zod';
        export const flag = (initial: string) => z.enum(['true', 'false']).default(initial).transform((x) => x === 'true');
        export const base = z.object({ YES_BASE: z.string().url(), NO_OMITTED: z.string() }).omit({ NO_OMITTED: true });
        export const extra = z.object({ YES_SPREAD: z.string().min(32) });
        export function parseWith(schema) { return schema.safeParse({ ...process.env }); }`,
      'env.ts': `import * as z from 'zod'; import { base, extra, flag, parseWith } from './shared.js';
        parseWith(base.extend({ ...extra.shape, YES_FLAG: flag('false'), YES_COUNT: z.coerce.number().int().optional() }));
        z.object({ level: z.union([z.literal('a'), z.literal('b')]) }).parse({ level: process.env.YES_LEVEL });
        z.object({ NO_FORM: z.string() }).parse(form);
        z.object({ YES_COERCED: z.coerce.boolean().default(false), YES_UNCOERCED: z.number().default(1),
          YES_WORD: z.string().default('true').transform((text) => text === 'true') }).parse(process.env);
        const mail = z.object({ from: z.email() }).optional();
        z.object({ pool: z.object({ size: z.int().default(4), wait: z.int().default(500) }), mail }).parse({
          pool: { size: Number(process.env.YES_POOL), wait: inSeconds(process.env.YES_WAIT) }, mail: { from: process.env.YES_FROM } });`,
    },
    specs: {
      BASE: 'urlString',
      SPREAD: { as: 'string', min: 32 },
      FLAG: { as: 'boolean', default: false },
      COUNT: { as: 'integer', required: false },
      LEVEL: { as: 'string', fromSet: ['a', 'b'] },
      POOL: { as: 'integer', default: 4 },
      WAIT: 'string',
      FROM: { as: 'email', required: false },
      COERCED: { as: 'string', required: false },
      UNCOERCED: { as: 'float', required: false },
      WORD: { as: 'boolean', default: true },
    },
  },
  valibot: {
    files: {
      'env.ts': `import * as v from 'valibot';
        v.parse(v.object({ YES_API: v.pipe(v.string(), v.url()), YES_MODE: v.optional(v.picklist(['a', 'b']), 'a') }), process.env);
        v.parse(v.object({ valibotBotName: v.string() }), camelCaseKeys(process.env));`,
    },
    built: ['YES_BOT_NAME'],
    specs: { API: 'urlString', MODE: { as: 'string', fromSet: ['a', 'b'], default: 'a' } },
  },
  t3: {
    files: {
      'env.mjs': `import { createEnv } from '@t3-oss/env-nextjs'; import { z } from 'zod';
        export const env = createEnv({
          server: { YES_DB: z.string().url(), NO_ALIAS: z.email() }, client: { YES_NAME: z.string().default('shop') },
          runtimeEnv: { YES_DB: process.env.YES_DB, NO_ALIAS: process.env.YES_REAL },
        });`,
    },
    specs: { DB: 'urlString', REAL: 'email', NAME: { as: 'string', default: 'shop' } },
  },
  convict: {
    files: {
      'config.js': `const convict = require('convict');
        const config = convict({
          env: { format: ['a', 'b'], default: 'a', env: 'YES_MODE' },
          db: { size: { doc: 'Pool size', format: 'nat', default: 4, env: 'YES_SIZE' }, NO_ENV: { default: 1 },
            login: { default: 'hunter2', sensitive: true, env: 'YES_LOGIN' } },
        });
        config.get('NO_KEY');`,
    },
    specs: {
      MODE: { as: 'string', fromSet: ['a', 'b'], default: 'a' },
      SIZE: { as: 'integer', default: 4, description: 'Pool size' },
      LOGIN: { as: 'string', required: false, secret: true },
    },
  },
  envvar: {
    files: {
      'config.ts': `import { from, get } from 'env-var';
        get('YES_AT').required().asPortNumber(); from(process.env).get('YES_ON').default('true').asBool();
        from({}).get('NO_FIXED').asString();`,
    },
    specs: { AT: 'port', ON: { as: 'boolean', default: true } },
  },
  nest: {
    files: {
      'validate.ts': `import { plainToInstance } from 'class-transformer'; import { IsEnum, IsInt, IsOptional, Min } from 'class-validator';
        enum Driver { Local = 'local', S3 = 's3' }
        class Variables { @IsEnum(Driver) YES_DRIVER: Driver; @IsOptional() @IsInt() @Min(2) YES_SIZE = 4; }
        class Body { @IsInt() NO_BODY: number; }
        export function validate(given: Record<string, unknown>) { plainToInstance(Body, {}); return plainToInstance(Variables, given); }`,
      'app.ts': `import { ConfigModule, ConfigService } from '@nestjs/config'; import Joi from 'joi'; import { validate } from './validate';
        ConfigModule.forRoot({ validate, validationSchema: Joi.object({ YES_JOI: Joi.boolean().required() }) });
        export class Settings {
          constructor(private readonly config: ConfigService, private cache: Cache) {}
          get retries() { this.cache.get('NO_CACHE'); this.config.get('db.host'); return this.config.get('YES_RETRIES', 'few'); }
          getNumber(key: string) { return Number(this.config.getOrThrow(key)); }
        }
        const factory = (settings: Settings) => settings.getNumber('YES_WRAPPED');
        app.get(ConfigService).get('YES_LOOKED_UP') ?? 'x';`,
    },
    specs: {
      DRIVER: { as: 'string', fromSet: ['local', 's3'] },
      SIZE: { as: 'integer', min: 2, default: 4 },
      JOI: 'boolean',
      RETRIES: { as: 'string', default: 'few' },
      WRAPPED: 'float',
      LOOKED_UP: { as: 'string', default: 'x' },
    },
  },
  frameworks: {
    files: {
      'package.json': '{}',
      'src/lib/env.ts': "export { env } from '$env/dynamic/private';",
      'src/page.svelte': `<script lang="ts" generics="T extends A<B>">
          import { YES_STATIC } from '$env/static/public'; import { env } from '$lib/env';
        </script>
        <!-- {env.NO_COMMENT} --> env.NO_TEXT {#if env.YES_MARKUP}<a href={env.YES_ATTRIBUTE}>it's</a>{/if}
        <svelte:head><script on:load={() => { done = true; }} src="a.js"></script></svelte:head>
        <style>a { color: env.NO_STYLE }</style>`,
      'index.html':
        '<!-- %VITE_NO_COMMENT% -->\n<p style="width: 100%" data-a="%NO_PREFIX%">%sveltekit.env.YES_HTML%</p>',
      'page.vue': `<template><a :href="env.YES_BOUND" title="env.NO_TITLE">{{ env.YES_SHOWN }}</a></template>
        <script setup>const env = import.meta.env; env.YES_VUE; import.meta.env.DEV;</script>`,
      'page.astro': `---\nimport { YES_ASTRO } from 'astro:env/server';\nif (import.meta.env.YES_FRONT) return;\n---
        <p>{import.meta.env.YES_BODY}</p><script type="application/ld+json">{"a": 1, "b": 2}</script>`,
      'astro.config.mjs': `import { defineConfig, envField } from 'astro/config';
        defineConfig({ env: { schema: { YES_FIELD: envField.number({ default: 2 }) } } });`,
      'start/env.ts':
        "import { Env } from '@adonisjs/core/env'; Env.create(root, { YES_ADONIS: Env.schema.boolean.optional() });",
      'config/server.js': "module.exports = ({ env }) => ({ size: env.int('YES_STRAPI', 7) });",
      'server.js': `import fastifyEnv from '@fastify/env';
        app.register(fastifyEnv, { schema: { required: ['YES_FASTIFY'], properties: { YES_FASTIFY: { type: 'integer' } } } });
        Deno.env.get('YES_DENO'); Bun.env.YES_BUN;`,
    },
    specs: {
      FIELD: { as: 'float', default: 2 },
      ADONIS: { as: 'boolean', required: false },
      STRAPI: { as: 'integer', default: 7 },
      FASTIFY: 'integer',
    },
  },
  wrappers: {
    files: {
      'read.ts': `export function read(name: string, fallback?: string) {
          const value = process.env[name] ?? fallback;
          if (value === undefined) throw new Error(name);
          return value;
        }
        export const toCount = (name: string, otherwise: number) => parseInt(process.env[name] ?? '', 10) || otherwise;
        export const under = (prefix: string) => (key: string) => process.env[\`\${prefix}_\${key.toUpperCase()}\`];
        export const enum Key { Queue = 'YES_ENUM', Unused = 'NO_UNUSED' }
        export class Env { static has(key: Key) { return Boolean(read(key, '')); } }
        export const label = (text: string) => text + process.env.YES_FIXED;`,
      'index.ts': "export * from './read'; export * from './index';",
      'copy.cjs': `const copy = { YES_UNDER: '1', ...process.env, NO_OVER: '2' };
        module.exports = { copy, lazy: new Proxy({}, { get: (_, key) => process.env[key] }), fixed: { NO_FIXED: 1 } };`,
      'app.ts': `import { Env, Key, label, read, toCount, under } from '.'; import holders from './copy.cjs';
        read('YES_NEEDED'); read('YES_REGION', 'eu'); toCount('YES_COUNT', 8); Env.has(Key.Queue); label('NO_LABEL');
        const envOfDb = under('YES'); envOfDb('prefixed');
        const { YES_TAKEN = 'x' } = holders.copy; holders.copy.YES_UNDER; holders.copy.NO_OVER; holders.lazy.YES_PROXY; holders.fixed.NO_FIXED;
        for (const name of ['YES_LOOP']) if (!process.env[name]) process.exit(1);
        ['YES_EACH'].forEach((name) => read(name));
        function load(source) { return source.YES_PASSED; } load(process.env);
        function typed(source: NodeJS.ProcessEnv, other = process.env) { return source.YES_TYPED + other.YES_DEFAULTED; }
        let later; later = Object.assign({}, process.env); later.YES_ASSIGNED;
        const pick = (kind) => process.env[{ a: 'YES_MAPPED' }[kind]];`,
    },
    specs: {
      NEEDED: 'string',
      REGION: { as: 'string', default: 'eu' },
      COUNT: { as: 'integer', default: 8 },
      TAKEN: { as: 'string', default: 'x' },
      LOOP: 'string',
    },
    built: ['YES_PREFIXED'],
  },
  copies: {
    files: {
      'app.js': `import _ from 'lodash';
        const defaults = { YES_BELOW: 'low' }; const spread = { ...defaults, ...process.env }; spread.YES_BELOW;
        const filled = {}; for (const [key, text] of Object.entries(process.env)) filled[key] = cast(text); filled.YES_FILLED;
        Object.keys(process.env).reduce((all, key) => ({ ...all, [key]: 1 }), {}).YES_REDUCED;
        Object.fromEntries(Object.entries(process.env).map(([key, text]) => [key, text.trim()])).YES_MAPPED;
        const own = { YES_OWN: 1 }; Object.keys(own).forEach((key) => (own[key] = process.env[key]));
        const other = {}; for (const key of ['NO_KEY']) other[key] = 1; other.NO_KEY; other.NO_OTHER;
        _.pick(process.env, ['YES_PICKED']); _.get(process.env, 'YES_GOT', 'NO_FALLBACK'); Reflect.get(spread, 'YES_REFLECTED');
        _.defaults({}, process.env, { YES_LODASH: 'x' }).YES_LODASH; _.get(defaults, 'NO_GOT');
        const read = (name) => process.env[name]; ['YES_BY_NAME'].map(read);
        class Reader { constructor(name) { this.name = name; } text() { return process.env[this.name]; } }
        const names = ['YES_FIRST', 'YES_SECOND']; for (let at = 0; at < names.length; at++) process.env[names[at]];
        const option = ({ name }) => process.env[name]; option({ name: 'YES_OPTION' }); option({ name: 'YES_NEXT' });
        for (const name of ['YES_FLAT'].flatMap((each) => [each, each + '_TOO'])) process.env[name];
        const over = { ...process.env, NO_OVER: 1 }; const take = (name) => over[name]; take('NO_OVER'); take('YES_AFTER');
        new Reader('YES_BUILT').text();`,
    },
    specs: { BELOW: { as: 'string', default: 'low' }, LODASH: { as: 'string', default: 'x' } },
    built: ['YES_FLAT_TOO'],
  },
  untraced: {
    files: {
      'app.ts': `import { getEnv, isEnv, setEnv } from 'unheard-of'; import settings from 'config';
        getEnv('YES_GOT', 'x'); setEnv('NO_SET', '1'); isEnv('NO'); useEnvironmentAccess('NO_RIGHT'); settings.get('NO_SETTING');
        export const factory = (configService, cache, env) =>
          [configService.get('YES_INJECTED'), cache.get('NO_CACHED'), env.startsWith('NO_START')];
        export const page = (publicConfig, Kind) => [publicConfig.YES_LISTED, publicConfig.NO_UNLISTED, Kind.YES_LISTED];`,
      '.env.production': 'YES_LISTED=1',
      'worker/wrangler.toml': '[[kv_namespaces]]\nbinding = "NO_STORE"',
      'worker/index.js':
        'export default { fetch: (request, env) => [env.YES_WORKER, open(env.NO_STORE), env.NO_DB.prepare()] };',
    },
    specs: { GOT: { as: 'string', default: 'x' } },
  },
  shapes: {
    files: {
      'app.ts': `import { type } from 'arktype'; import { create, object, string } from 'superstruct'; import { z } from 'zod';
        import { Config } from 'effect'; import { load } from 'unheard-of';
        type({ YES_ARK: 'string', 'YES_MAYBE?': 'string' })(process.env); create(process.env, object({ YES_STRUCT: string() }));
        Config.integer('YES_EFFECT'); type({ NO_BODY: 'string' })(body);
        export const envSchema = z.object({ YES_NAMED: z.url() }); export const envelope = z.object({ NO_NAMED: z.url() });
        const env = z.object({ NO_FIELD: z.string() }).parse({ NO_FIELD: process.env.YES_FIELD });
        load({ size: { env: 'YES_SETTING', default: 2 }, stage: { env: 'NO_STAGE' }, id: { idEnv: 'YES_ID', default: 1 }, flag: { env: 'YES_FLAG', help: 'A flag' } });`,
      'schema.prisma': 'datasource db {\n  url = env("YES_PRISMA") // env("NO_PRISMA")\n}',
      'config/custom-environment-variables.json':
        '{ "db": { "size": { "__name": "YES_MAPPED", "__format": "number" } } }',
    },
    specs: { MAYBE: { as: 'string', required: false }, NAMED: 'urlString', SETTING: { as: 'float', default: 2 } },
  },
  plain: {
    files: {
      'app.js': `const port = process.env.YES_PORT ? parseInt(process.env.YES_PORT) : 3000;
        process.env.YES_CACHE !== 'false'; (process.env.YES_LIST || 'a,b').split(',');
        process.env.YES_FIRST || process.env.YES_SECOND || 'x'; if (process.env.YES_TESTED) run(); process.env[''];
        process.env.YES_FILLED ??= 'x'; process.env.NO_APPENDED += 'x';
        process.env.YES_TWO ?? 'a'; process.env.YES_TWO ?? 'b'; process.env.YES_CHOSEN ?? (ready ? pick() : 'a');
        process.env.YES_DB_URL || 'postgres://me:hunter2@db/shop'; process.env.YES_SHOWN ? 'on' : 'off';
        process.env.YES_TEXT ?? "it's \\\\ \\u2028 \${text}";`,
    },
    specs: {
      PORT: { as: 'port', default: 3000 },
      CACHE: { as: 'boolean', default: true },
      LIST: { as: 'array', default: 'a,b' },
      FIRST: { as: 'string', required: false },
      SECOND: { as: 'string', default: 'x' },
      FILLED: { as: 'string', default: 'x' },
      TESTED: { as: 'string', required: false },
      TWO: { as: 'string', required: false },
      CHOSEN: { as: 'string', required: false },
      DB_URL: { as: 'urlString', required: false },
      SHOWN: { as: 'string', required: false },
      TEXT: { as: 'string', default: "it's \\ \u2028 ${text}" },
    },
  },
  types: {
    files: {
      'app.js': `import JSON5 from 'json5';
        postJson(process.env.YES_ALERT_URL); JSON5.parse(process.env.YES_LENIENT); JSON.parse(process.env.YES_STRICT);
        const proxy = process.env.YES_PROXY; trust(proxy === 'true' ? true : Number(proxy));
        process.env.YES_MODE === 'true' || process.env.YES_MODE === 'auto'; new URL(process.env.YES_BASE);
        const socket = process.env.YES_PORT; listen(isNaN(socket) ? socket : Number(socket));`,
    },
    specs: {
      ALERT_URL: 'string',
      LENIENT: 'string',
      STRICT: 'json',
      PROXY: { as: 'string', required: false },
      MODE: { as: 'string', required: false },
      BASE: 'urlString',
      PORT: 'string',
    },
  },
  workspace: {
    files: {
      'packages/env/package.json': '{ "name": "@shop/env", "exports": { "./*": { "import": "./dist/*.js" } } }',
      'packages/env/src/get.ts': 'export default (name) => process.env[name];',
      'web/package.json': '{ "imports": { "#get": "./lib/get.js" } }',
      'web/tsconfig.json': '{ "extends": ["@absent/tsconfig", "./base"], /* a comment */ }',
      'web/base.json': '{ "compilerOptions": { "baseUrl": ".", "paths": { "@lib/*": ["lib/*"], } } }',
      'web/lib/get.ts': "export { default as get } from '@shop/env/get';",
      'web/app.ts': `import { get } from '@lib/get'; import { get as a } from 'lib/get'; import { get as b } from '#get';
        get('YES_PATHS'); a('YES_BASE_URL'); b('YES_IMPORTS');`,
    },
  },
  syntax: {
    files: {
      'defer.js': "import defer * as later from './later.js'; process.env.YES_DEFER;",
      'legacy.ts': 'class A { @foo().bar() a = process.env.YES_LEGACY; }',
      'modern.ts': 'export @foo class A { @(bar[0]) accessor a = process.env.YES_MODERN; }',
      'loops.ts': `let a = [...a]; const b = c, c = b; class D extends D {} const f = (x) => f(f(x));
        a[0].NO_A; b.NO_B; new D().NO_C; f('NO_D').NO_E;`,
      'doubling.js': `const l0 = ['YES_DOUBLED']; for (const name of l40) process.env[name];
        ${Array.from({ length: 40 }, (_, at) => `const l${at + 1} = [...l${at}, ...l${at}];`).join('')}`,
    },
  },
};

/** Each app in a folder of its own, and with its own prefix in place of YES. */
export function filesOfApps() {
  const entries = Object.entries(APPS).flatMap(([app, { files }]) =>
    Object.entries(files).map(([path, text]) => [`${app}/${path}`, text.replaceAll('YES', app.toUpperCase())]),
  );
  return Object.fromEntries(entries);
}
