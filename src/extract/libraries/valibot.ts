import { withDefaultOf, mergeSpecs, REQUIRED } from '../inference/inferred-spec.js';
import { usesOfParameter } from '../inference/uses.js';
import { itemsOf } from '../interpreter/members.js';
import {
  inferFromChain,
  type Library,
  optionalFields,
  type Rule,
  RULES,
  type Rules,
  typeRules,
  validatedIn,
  type Validators,
} from './library.js';

function rules({ specOf }: Validators): Rules {
  const optional: Rule = ([inner, fallback]) => mergeSpecs(specOf(inner), withDefaultOf(fallback));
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
    transform: ([convert]) => ({ isTransformed: true, uses: usesOfParameter(convert?.()) }),
    // Only the first of a pipe sees an unset variable.
    pipe: ([first, ...rest]) =>
      mergeSpecs(specOf(first), ...rest.map((next) => ({ ...specOf(next), requirement: undefined }))),
  };
}

export const valibot: Library = {
  modules: /^(?:@valibot\/)?valibot$/,
  declaredBy({ name, args: [schema, input] }, validators) {
    if (!input || !/^(?:safeP|p)arse(?:Async)?$/.test(name)) return undefined;
    return validatedIn(input(), validators.fieldsIn(schema), validators);
  },
  inferSpec: (steps, validators) => mergeSpecs(REQUIRED, inferFromChain(steps, rules(validators))),
  listFields: (steps, { fieldsIn }) =>
    steps.flatMap(({ name, args = [] }) => {
      if (/^(?:\w*[oO]bject|pipe)(?:Async)?$/.test(name)) return fieldsIn(args[0]);
      if (name === 'partial') return optionalFields(fieldsIn(args[0]));
      const parts = /^(?:intersect|union|variant)$/.test(name)
        ? fieldsIn(() => args.flatMap((each) => itemsOf(each())))
        : [];
      return name === 'intersect' ? parts : optionalFields(parts);
    }),
};
