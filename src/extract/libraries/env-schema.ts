// env-schema, and @fastify/env, which passes it a JSON Schema.
import { withChoicesOf, mergeSpecs, OPTIONAL, REQUIRED, textIn } from '../inference/inferred-spec.js';
import { entriesOf, optionIn } from '../interpreter/members.js';
import { declaredAt, inferFromChain, type Library, RULES, type Rules, stepsOfOptions, typeRules } from './library.js';

const KEYWORDS: Rules = {
  ...{
    default: RULES.default,
    enum: RULES.choices,
    minimum: RULES.min,
    maximum: RULES.max,
    description: RULES.description,
  },
  type: ([type]) =>
    inferFromChain(
      [{ name: textIn(type) ?? '' }],
      typeRules({ string: 'string', float: 'number', integer: 'integer', boolean: 'boolean' }),
    ),
};

export const envSchema: Library = {
  modules: /^(?:env-schema|@fastify\/env|fastify-env)$/,
  declaredBy({ args }) {
    const schema = optionIn(args.at(-1), 'schema');
    const required = new Set(withChoicesOf([optionIn(schema, 'required')]).choices);
    const declared = entriesOf(optionIn(schema, 'properties')?.()).map((property) => {
      const inferred = inferFromChain(stepsOfOptions(entriesOf(property.value())), KEYWORDS);
      return declaredAt(property, mergeSpecs(required.has(property.key) ? REQUIRED : OPTIONAL, inferred));
    });
    return declared.length > 0 ? declared : undefined;
  },
};
