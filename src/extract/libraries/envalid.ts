// envalid, and envsafe and znv, which are written the same way.
import { mergeSpecs, REQUIRED, REQUIRED_SOMETIMES } from '../inference/inferred-spec.js';
import { entriesOf, isEnvironment } from '../interpreter/members.js';
import { ENVIRONMENT, literalIn } from '../interpreter/values.js';
import { inferFromChain, type Library, RULES, type Rules, stepsOfOptions, typeRules, validatedIn } from './library.js';

const OPTIONS: Rules = {
  default: RULES.default,
  devDefault: ([value]) => (literalIn(value) === undefined ? REQUIRED_SOMETIMES : { devDefault: literalIn(value) }),
  requiredWhen: REQUIRED_SOMETIMES,
  choices: RULES.choices,
  desc: RULES.description,
};

export const envalid: Library = {
  modules: /^(?:envalid|nestjs-envalid|envsafe|znv)$/,
  declaredBy({ name, args: [first, second] }, validators) {
    if (name === 'envsafe' || name === 'makeValidators')
      return validatedIn(ENVIRONMENT, validators.fieldsIn(first), validators);
    if (!first || !/^(?:cleanEnv|customCleanEnv|parseEnv)$/.test(name)) return undefined;
    // These functions take only an environment, so an untraced argument must be one.
    const input = isEnvironment(first()) || first().some(({ kind }) => kind === 'unknown') ? ENVIRONMENT : first();
    return validatedIn(input, validators.fieldsIn(second), validators);
  },
  inferSpec(steps) {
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
    const inferred = mergeSpecs(REQUIRED, inferFromChain(steps, types), inferFromChain(options, OPTIONS));
    return { ...inferred, acceptsEmpty: inferred.type === 'string' && !inferred.choices };
  },
};
