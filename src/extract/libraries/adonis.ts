import { mergeFacts, OPTIONAL, REQUIRED } from '../facts/facts.js';
import { ENVIRONMENT } from '../trace/values.js';
import { factsOfSteps, type Library, RULES, typeRules, validatedIn } from './library.js';

export const adonis: Library = {
  modules: /^(?:@adonisjs\/(?:core\/)?env|@ioc:Adonis\/Core\/Env)$/,
  declaredBy: ({ name, args }, validators) =>
    name === 'create' || name === 'rules'
      ? validatedIn(ENVIRONMENT, validators.shapeIn(args.at(-1)), validators)
      : undefined,
  factsOf(steps) {
    const types = typeRules({ string: 'string', float: 'number', boolean: 'boolean' });
    return mergeFacts(
      REQUIRED,
      factsOfSteps(steps, { ...types, enum: RULES.choices, optional: OPTIONAL, optionalWhen: OPTIONAL }),
    );
  },
};
