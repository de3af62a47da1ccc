import { isUpperCaseName, toVariableName } from '../../internal.js';
import { inferFromCalleeName } from '../inference/context.js';
import {
  mergeSpecs,
  OPTIONAL,
  REQUIRED,
  REQUIRED_SOMETIMES,
  withBuiltInDefault,
  withDefaultOf,
} from '../inference/inferred-spec.js';
import { entriesOf, optionIn } from '../interpreter/members.js';
import { ENVIRONMENT, literalIn, type ObjectEntry } from '../interpreter/values.js';
import type { Call } from '../syntax/nodes.js';
import { codeOf } from '../syntax/references.js';
import {
  inferFromChain,
  type Library,
  RULES,
  typeRules,
  validatedIn,
  type Rules,
  stepsOfOptions,
  readBy,
  type DeclaredVariable,
  declaredAt,
  namedBy,
} from './library.js';

export const adonis: Library = {
  modules: /^(?:@adonisjs\/(?:core\/)?env|@ioc:Adonis\/Core\/Env)$/,
  declaredBy: ({ name, args }, validators) =>
    name === 'create' || name === 'rules'
      ? validatedIn(ENVIRONMENT, validators.fieldsIn(args.at(-1)), validators)
      : undefined,
  inferSpec(steps) {
    const types = typeRules({ string: 'string', float: 'number', boolean: 'boolean' });
    return mergeSpecs(
      REQUIRED,
      inferFromChain(steps, { ...types, enum: RULES.choices, optional: OPTIONAL, optionalWhen: REQUIRED_SOMETIMES }),
    );
  },
};

const ASTRO_OPTIONS: Rules = {
  ...{ default: RULES.default, values: RULES.choices, min: RULES.min, max: RULES.max },
  optional: ([isOptional]) => (literalIn(isOptional) === false ? {} : OPTIONAL),
  url: { type: 'urlString' },
  int: { type: 'integer' },
};

export const astro: Library = {
  modules: /^astro\/config$/,
  declaredBy: ({ args: [config] }, validators) =>
    validatedIn(ENVIRONMENT, validators.fieldsIn(optionIn(optionIn(config, 'env'), 'schema')), validators),
  inferSpec(steps) {
    const options = stepsOfOptions(entriesOf(steps.at(-1)?.args?.[0]?.()));
    const types = typeRules({ string: 'string', float: 'number', boolean: 'boolean' });
    return mergeSpecs(REQUIRED, inferFromChain(steps, types), inferFromChain(options, ASTRO_OPTIONS));
  },
};

export const nest: Library = {
  modules: /^@nestjs\/config$/,
  declaredBy({ name, args: [first, second], at, callWithEnvironment }, validators) {
    if (name === 'forRoot') {
      callWithEnvironment(optionIn(first, 'validate'));
      return validatedIn(ENVIRONMENT, validators.fieldsIn(optionIn(first, 'validationSchema')), validators);
    }
    if (name !== 'get' && name !== 'getOrThrow') return undefined;
    const requirement = name === 'getOrThrow' ? 'assumed' : undefined;
    const fallback = second && !optionIn(second, 'infer') ? withBuiltInDefault(second) : {};
    // A key such as `database.host` is one of the app's own config, not a variable.
    return readBy(first, at, mergeSpecs({ requirement }, fallback)).filter(
      (read) => read.name === undefined || isUpperCaseName(read.name),
    );
  },
};

const MAX_NESTING = 10;
const TYPES: Partial<Record<string, string>> = { boolean: 'boolean', number: 'float' };

/** Nuxt fills `runtimeConfig.public.apiBase` from NUXT_PUBLIC_API_BASE. */
function nuxtVariables(setting: ObjectEntry, prefix: string, depth = 0): DeclaredVariable[] {
  const name = `${prefix}_${toVariableName(setting.key)}`;
  if (setting.value().some(({ kind }) => kind === 'object'))
    return depth < MAX_NESTING
      ? entriesOf(setting.value()).flatMap((inner) => nuxtVariables(inner, name, depth + 1))
      : [];
  // A setting that the app fills from `process.env` is reported under that variable's name.
  if (codeOf(setting.at.node, setting.at.frame.source).includes('.env.')) return [];
  const inferred = withDefaultOf(setting.value);
  return [declaredAt(setting, { ...inferred, type: TYPES[typeof inferred.default] }, name)];
}

export const nuxt: Library = {
  // `defineNuxtConfig` is also a global.
  modules: /^(?:nuxt(?:\/config)?)?$/,
  declaredBy({ name, args: [config] }) {
    if (name !== 'defineNuxtConfig') return undefined;
    return entriesOf(optionIn(config, 'runtimeConfig')?.()).flatMap((setting) => nuxtVariables(setting, 'NUXT'));
  },
};

// Functions that take a variable's name, and perhaps a default.

const GETTER = /^(?:(?:Deno|Netlify)\.env\.(?:get|has)|env(?:\.[a-z]+)?|getSecret)$/;

export const getters: Library = {
  modules: /^(?:|next-runtime-env|astro:env\/server|@?prisma\/config|@strapi\/(?:utils|strapi))$/,
  declaredBy({ steps, args: [first, fallback], at }) {
    if (!GETTER.test(steps.map(({ name }) => name).join('.'))) return undefined;
    const own = mergeSpecs(inferFromCalleeName((at.node as Call).callee), withBuiltInDefault(fallback));
    return readBy(first, at, own);
  },
};

export const effect: Library = {
  modules: /^effect(?:\/Config)?$/,
  declaredBy({ steps, name, args: [first], at }) {
    const isConfig = steps.length === 1 || (steps.length === 2 && steps[0]?.name === 'Config');
    const { type } = inferFromChain(
      [{ name }],
      typeRules({
        string: 'string nonEmptyString redacted secret duration logLevel date',
        float: 'number',
        integer: 'integer',
        boolean: 'boolean',
        port: 'port',
        urlString: 'url',
      }),
    );
    if (!isConfig || !type) return undefined;
    return namedBy(first, at, { type, secret: name === 'redacted' || name === 'secret' });
  },
};
