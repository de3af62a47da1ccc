import { mergeFacts, OPTIONAL, REQUIRED } from '../facts/facts.js';
import { entriesOf, optionIn } from '../trace/members.js';
import { ENVIRONMENT, literalIn } from '../trace/values.js';
import { factsOfSteps, type Library, RULES, type Rules, stepsOfOptions, typeRules, validatedIn } from './library.js';

const OPTIONS: Rules = {
  ...{ default: RULES.default, values: RULES.choices, min: RULES.min, max: RULES.max },
  optional: ([isOptional]) => (literalIn(isOptional) === false ? {} : OPTIONAL),
  url: { type: 'urlString' },
  int: { type: 'integer' },
};

export const astro: Library = {
  modules: /^astro\/config$/,
  declaredBy: ({ args: [config] }, validators) =>
    validatedIn(ENVIRONMENT, validators.shapeIn(optionIn(optionIn(config, 'env'), 'schema')), validators),
  factsOf(steps) {
    const options = stepsOfOptions(entriesOf(steps.at(-1)?.args?.[0]?.()));
    const types = typeRules({ string: 'string', float: 'number', boolean: 'boolean' });
    return mergeFacts(REQUIRED, factsOfSteps(steps, types), factsOfSteps(options, OPTIONS));
  },
};
