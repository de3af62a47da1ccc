// envalid, and envsafe and znv, which are written the same way.
import { mergeFacts, REQUIRED } from '../facts/facts.js';
import { entriesOf, isEnvironment } from '../trace/members.js';
import { ENVIRONMENT, literalIn } from '../trace/values.js';
import { factsOfSteps, type Library, RULES, type Rules, stepsOfOptions, typeRules, validatedIn } from './library.js';

const OPTIONS: Rules = {
  default: RULES.default,
  devDefault: ([value]) => ({ devDefault: literalIn(value) }),
  choices: RULES.choices,
  desc: RULES.description,
};

export const envalid: Library = {
  modules: /^(?:envalid|nestjs-envalid|envsafe|znv)$/,
  declaredBy({ name, args: [first, second] }, validators) {
    if (name === 'envsafe' || name === 'makeValidators')
      return validatedIn(ENVIRONMENT, validators.shapeIn(first), validators);
    if (!first || !/^(?:cleanEnv|customCleanEnv|parseEnv)$/.test(name)) return undefined;
    // These take nothing but an environment, so one that could not be traced is one too.
    const input = isEnvironment(first()) || first().some(({ kind }) => kind === 'unknown') ? ENVIRONMENT : first();
    return validatedIn(input, validators.shapeIn(second), validators);
  },
  factsOf(steps) {
    const types = typeRules({
      string: 'str',
      float: 'num',
      boolean: 'bool',
      port: 'port',
      host: 'host',
      urlString: 'url',
      email: 'email',
      json: 'json',
    });
    const options = stepsOfOptions(entriesOf(steps.at(-1)?.args?.[0]?.()));
    return mergeFacts(REQUIRED, factsOfSteps(steps, types), factsOfSteps(options, OPTIONS));
  },
};
