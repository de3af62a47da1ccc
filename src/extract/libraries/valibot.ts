import { defaultingTo, mergeFacts, REQUIRED } from '../facts/facts.js';
import { itemsOf } from '../trace/members.js';
import {
  factsOfSteps,
  type Library,
  optionalFields,
  type Rule,
  RULES,
  type Rules,
  typeRules,
  validatedIn,
  type Validators,
} from './library.js';

function rules({ factsIn }: Validators): Rules {
  const optional: Rule = ([inner, fallback]) => mergeFacts(factsIn(inner), defaultingTo(fallback));
  return {
    ...typeRules({
      string: 'string',
      float: 'number toNumber decimal',
      integer: 'integer digits',
      boolean: 'boolean parseBoolean',
      urlString: 'url',
      email: 'email',
      uuid: 'uuid',
      json: 'parseJson',
    }),
    ...{ picklist: RULES.choices, enum: RULES.choices, description: RULES.description },
    ...{ minValue: RULES.min, maxValue: RULES.max },
    ...{ optional, exactOptional: optional, nullish: optional, fallback: optional },
    transform: { isTransformed: true },
    // Only the first of a pipe sees an unset variable.
    pipe: ([first, ...rest]) =>
      mergeFacts(factsIn(first), ...rest.map((next) => ({ ...factsIn(next), need: undefined }))),
  };
}

export const valibot: Library = {
  modules: /^(?:@valibot\/)?valibot$/,
  declaredBy({ name, args: [schema, input] }, validators) {
    if (!input || !/^(?:safeP|p)arse(?:Async)?$/.test(name)) return undefined;
    return validatedIn(input(), validators.shapeIn(schema), validators);
  },
  factsOf: (steps, validators) => mergeFacts(REQUIRED, factsOfSteps(steps, rules(validators))),
  shapeOf: (steps, { shapeIn }) =>
    steps.flatMap(({ name, args = [] }) => {
      if (/^(?:\w*[oO]bject|pipe)(?:Async)?$/.test(name)) return shapeIn(args[0]);
      if (name === 'partial') return optionalFields(shapeIn(args[0]));
      const parts = /^(?:intersect|union|variant)$/.test(name)
        ? shapeIn(() => args.flatMap((each) => itemsOf(each())))
        : [];
      return name === 'intersect' ? parts : optionalFields(parts);
    }),
};
