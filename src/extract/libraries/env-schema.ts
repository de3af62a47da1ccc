// env-schema, and @fastify/env, which passes it a JSON Schema.
import { choosingFrom, mergeFacts, OPTIONAL, REQUIRED, textIn } from '../facts/facts.js';
import { entriesOf, optionIn } from '../trace/members.js';
import { declaredAt, factsOfSteps, type Library, RULES, type Rules, stepsOfOptions, typeRules } from './library.js';

const KEYWORDS: Rules = {
  ...{
    default: RULES.default,
    enum: RULES.choices,
    minimum: RULES.min,
    maximum: RULES.max,
    description: RULES.description,
  },
  type: ([type]) =>
    factsOfSteps(
      [{ name: textIn(type) ?? '' }],
      typeRules({ string: 'string', float: 'number', integer: 'integer', boolean: 'boolean' }),
    ),
};

export const envSchema: Library = {
  modules: /^(?:env-schema|@fastify\/env|fastify-env)$/,
  declaredBy({ args }) {
    const schema = optionIn(args.at(-1), 'schema');
    const required = new Set(choosingFrom([optionIn(schema, 'required')]).choices);
    const declared = entriesOf(optionIn(schema, 'properties')?.()).map((property) => {
      const facts = factsOfSteps(stepsOfOptions(entriesOf(property.value())), KEYWORDS);
      return declaredAt(property, mergeFacts(required.has(property.key) ? REQUIRED : OPTIONAL, facts));
    });
    return declared.length > 0 ? declared : undefined;
  },
};
