import { choosingFrom, type Facts, mergeFacts, OPTIONAL, REQUIRED } from '../facts/facts.js';
import { entriesOf, itemsOf } from '../trace/members.js';
import { ofKind, pathOf, type Step } from '../trace/values.js';
import {
  factsOfSteps,
  type Field,
  type Library,
  optionalFields,
  RULES,
  type Rules,
  typeRules,
  validatedIn,
  type Validators,
  withSign,
} from './library.js';

function rules({ factsIn }: Validators): Rules {
  return {
    ...typeRules({
      string: 'string',
      float: 'number',
      integer: 'int',
      boolean: 'boolean stringbool',
      urlString: 'url httpUrl',
      email: 'email',
      uuid: 'uuid',
    }),
    ...{ enum: RULES.choices, nativeEnum: RULES.choices, describe: RULES.description },
    ...{ min: RULES.min, gte: RULES.min, max: RULES.max, lte: RULES.max },
    ...{ default: RULES.default, prefault: RULES.default, catch: RULES.default },
    optional: ([inner]) => mergeFacts(factsIn(inner), OPTIONAL),
    nullish: OPTIONAL,
    preprocess: ([, inner]) => factsIn(inner),
    pipe: ([next]) => ({ ...factsIn(next), need: undefined }),
    union: ([options]) => {
      const steps = itemsOf(options?.()).map((option) => (option.kind === 'foreign' ? option.steps.at(-1) : undefined));
      return steps.every((step) => step?.name === 'literal') ? choosingFrom(steps.map((step) => step?.args?.[0])) : {};
    },
    transform: ([convert]) => {
      const [converter] = ofKind('foreign', convert?.());
      return converter && pathOf(converter) === ':Number' ? { type: 'float' } : { isTransformed: true };
    },
  };
}

function shapeAfter(shape: Field[], { name, args = [] }: Step, { shapeIn }: Validators): Field[] {
  const isListed = ({ key }: Field): boolean => entriesOf(args[0]?.()).some((entry) => entry.key === key);
  if (name === 'pick' || name === 'omit') return shape.filter((entry) => isListed(entry) === (name === 'pick'));
  if (name === 'partial') return optionalFields(shape);
  if (/^(?:union|discriminatedUnion|or)$/.test(name))
    return optionalFields([...shape, ...shapeIn(() => args.flatMap((each) => [...each(), ...itemsOf(each())]))]);
  const adds = /^(?:(?:strictO|looseO|o)bject|(?:safeE|e)xtend|merge|and|intersection|preprocess)$/.test(name);
  return adds ? [...shape, ...args.slice(0, /bject/.test(name) ? 1 : 2).flatMap(shapeIn)] : shape;
}

export const zod: Library = {
  modules: /^(?:zod(?:\/|$)|@hono\/zod-openapi$|nestjs-zod\/z$|astro\/zod$)/,
  declaredBy({ name, args: [input, second], steps }, validators) {
    if (!input || !/^(?:safeP|p)arse(?:Async)?$/.test(name)) return undefined;
    // `z.parse(schema, input)`
    const shape = second ? validators.shapeIn(input) : [];
    if (second && shape.length > 0) return validatedIn(second(), shape, validators);
    return validatedIn(input(), this.shapeOf!(steps, validators), validators);
  },
  factsOf(steps, validators): Facts {
    const facts = withSign(mergeFacts(REQUIRED, factsOfSteps(steps, rules(validators))), steps);
    const has = (pattern: RegExp): boolean => steps.some(({ name }) => pattern.test(name));
    // What stands beside `or` is not the whole rule, and a limit on either side of a conversion is ambiguous.
    if (has(/^or$/)) return { need: facts.need, default: facts.default, description: facts.description };
    return has(/^transform$/) ? { ...facts, min: undefined, max: undefined } : facts;
  },
  shapeOf: (steps, validators) => steps.reduce<Field[]>((shape, step) => shapeAfter(shape, step, validators), []),
};
