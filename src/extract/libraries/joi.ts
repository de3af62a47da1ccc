// Joi, and Yup, which is written the same way.
import { choosingFrom, mergeFacts, OPTIONAL, REQUIRED } from '../facts/facts.js';
import { literalIn } from '../trace/values.js';
import { factsOfSteps, type Library, RULES, type Rules, typeRules, validatedIn, withSign } from './library.js';

function rules(): Rules {
  return {
    ...typeRules({
      string: 'string',
      float: 'number',
      integer: 'integer',
      port: 'port',
      boolean: 'boolean bool',
      urlString: 'uri url',
      email: 'email',
      host: 'hostname',
      uuid: 'uuid guid',
    }),
    ...{ valid: choosingFrom, equal: choosingFrom, oneOf: RULES.choices, min: RULES.min, max: RULES.max },
    ...{ required: REQUIRED, exist: REQUIRED, defined: REQUIRED, optional: OPTIONAL, description: RULES.description },
    ...{ custom: { isTransformed: true }, transform: { isTransformed: true } },
  };
}

export const joi: Library = {
  modules: /^(?:(?:@hapi\/)?joi|yup)$/,
  declaredBy({ name, args: [input, schema], steps }, validators) {
    if (!input || !/^(?:validate(?:Async|Sync)?|attempt|assert|cast)$/.test(name)) return undefined;
    const shape = this.shapeOf!(steps, validators);
    return validatedIn(input(), shape.length > 0 ? shape : validators.shapeIn(schema), validators);
  },
  factsOf(steps) {
    const allowed = steps.flatMap(({ name, args = [] }) =>
      name === 'allow' ? args.flatMap((each) => literalIn(each) ?? []) : [],
    );
    const facts = mergeFacts(
      OPTIONAL,
      factsOfSteps(steps, rules()),
      factsOfSteps(steps, { default: RULES.default }),
      allowed.includes('') ? OPTIONAL : {},
    );
    const ignoresCase = steps.some(({ name }) => name === 'insensitive');
    return withSign({ ...facts, choices: facts.choices?.concat(allowed), ignoresCase }, steps);
  },
  shapeOf: (steps, { shapeIn }) =>
    steps.flatMap(({ name, args = [] }) =>
      /^(?:object|keys|append|concat|shape|compile)$/.test(name) ? shapeIn(args[0]) : [],
    ),
};
