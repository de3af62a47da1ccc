import { mergeSpecs, OPTIONAL, REQUIRED, REQUIRED_SOMETIMES } from '../inference/inferred-spec.js';
import { isEnvironment } from '../interpreter/members.js';
import { literalIn } from '../interpreter/values.js';
import { inferFromChain, type Library, namedBy, RULES, type Rules, typeRules } from './library.js';

function rules(): Rules {
  return {
    ...typeRules({
      string: 'asString',
      integer: 'asInt asIntPositive asIntNegative',
      float: 'asFloat asFloatPositive asFloatNegative',
      boolean: 'asBool asBoolStrict',
      json: 'asJson asJsonArray asJsonObject',
      urlString: 'asUrlString asUrlObject',
      port: 'asPortNumber',
      email: 'asEmailString',
      regexp: 'asRegExp',
    }),
    asArray: ([delimiter]) => ({ type: (literalIn(delimiter) ?? ',') === ',' ? 'array' : 'string' }),
    required: ([condition]) =>
      ({ true: REQUIRED, false: OPTIONAL })[String(condition ? literalIn(condition) : true)] ?? REQUIRED_SOMETIMES,
    asEnum: RULES.choices,
    description: RULES.description,
  };
}

export const envVar: Library = {
  modules: /^env-var$/,
  declaredBy({ name, args, steps }) {
    const from = steps.find((step) => step.name === 'from')?.args?.[0];
    if (from && !isEnvironment(from())) return undefined;
    const get = steps.find((step) => step.name === 'get');
    // Nothing is read before the accessor at the end of the chain.
    if (!get?.at || !name.startsWith('as')) return name === 'from' && args.length > 0 ? [] : undefined;
    const inferred = mergeSpecs(
      OPTIONAL,
      inferFromChain(steps, rules()),
      inferFromChain(steps, { default: RULES.default }),
    );
    return namedBy(get.args?.[0], get.at, inferred);
  },
};
