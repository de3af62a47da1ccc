// Joi, and Yup, which is written the same way.
import { withChoicesOf, mergeSpecs, OPTIONAL, REQUIRED, REQUIRED_SOMETIMES } from '../inference/inferred-spec.js';
import { optionIn } from '../interpreter/members.js';
import { literalIn } from '../interpreter/values.js';
import { inferFromChain, type Library, RULES, type Rules, typeRules, validatedIn, withSign } from './library.js';

function rules(): Rules {
  return {
    ...typeRules({
      string: 'string',
      float: 'number',
      integer: 'integer',
      port: 'port',
      boolean: 'boolean bool',
      urlString: 'url',
      email: 'email',
      host: 'hostname',
      uuid: 'uuid guid',
    }),
    uri: ([options]) => ({
      type: optionIn(options, 'allowRelative') || optionIn(options, 'relativeOnly') ? 'string' : 'urlString',
    }),
    ...{ valid: withChoicesOf, equal: withChoicesOf, oneOf: RULES.choices, min: RULES.min, max: RULES.max },
    ...{ required: REQUIRED, exist: REQUIRED, defined: REQUIRED, optional: OPTIONAL, description: RULES.description },
    ...{ custom: { isTransformed: true }, transform: { isTransformed: true } },
  };
}

export const joi: Library = {
  modules: /^(?:(?:@hapi\/)?joi|yup)$/,
  declaredBy({ name, args: [input, schema], steps }, validators) {
    if (!input || !/^(?:validate(?:Async|Sync)?|attempt|assert|cast)$/.test(name)) return undefined;
    const shape = this.listFields!(steps, validators);
    return validatedIn(input(), shape.length > 0 ? shape : validators.fieldsIn(schema), validators);
  },
  inferSpec(steps) {
    const allowed = steps.flatMap(({ name, args = [] }) =>
      name === 'allow' ? args.flatMap((each) => literalIn(each) ?? []) : [],
    );
    const inferred = mergeSpecs(
      OPTIONAL,
      inferFromChain(steps, rules()),
      inferFromChain(steps, { default: RULES.default }),
      allowed.includes('') ? OPTIONAL : {},
      steps.some(({ name }) => name === 'when') ? { ...REQUIRED_SOMETIMES, isDefaultUnsafe: true } : {},
    );
    // `number().allow('auto')` takes a text that its type would refuse.
    if (!inferred.choices && allowed.some((value) => typeof value === 'string' && value !== ''))
      return { ...inferred, type: 'string', min: undefined, max: undefined };
    const ignoresCase = steps.some(({ name }) => name === 'insensitive');
    return withSign({ ...inferred, choices: inferred.choices?.concat(allowed), ignoresCase }, steps);
  },
  listFields: (steps, { fieldsIn }) =>
    steps.flatMap(({ name, args = [] }) =>
      /^(?:object|keys|append|concat|shape|compile)$/.test(name) ? fieldsIn(args[0]) : [],
    ),
};
