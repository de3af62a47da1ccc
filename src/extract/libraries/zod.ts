import { withChoicesOf, type InferredSpec, mergeSpecs, OPTIONAL, REQUIRED } from '../inference/inferred-spec.js';
import { usesOfParameter } from '../inference/uses.js';
import { entriesOf, itemsOf } from '../interpreter/members.js';
import { type LazyValues, literalIn, ofKind, pathOf, type ChainStep } from '../interpreter/values.js';
import {
  inferFromChain,
  type SchemaField,
  type Library,
  optionalFields,
  RULES,
  type Rules,
  typeRules,
  validatedIn,
  type Validators,
  withSign,
} from './library.js';

function rules({ specOf }: Validators): Rules {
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
    optional: ([inner]) => mergeSpecs(specOf(inner), OPTIONAL),
    nullish: OPTIONAL,
    preprocess: ([, inner]) => ({ ...specOf(inner), isTransformed: true, refusesText: false }),
    pipe: ([next]) => ({ ...specOf(next), requirement: undefined, refusesText: false }),
    union: ([options]) => {
      const steps = itemsOf(options?.()).map((option) => (option.kind === 'library' ? option.steps.at(-1) : undefined));
      return steps.every((step) => step?.name === 'literal') ? withChoicesOf(steps.map((step) => step?.args?.[0])) : {};
    },
    transform: ([convert]) => {
      const [converter] = ofKind('library', convert?.());
      return converter && pathOf(converter) === ':Number'
        ? { type: 'float' }
        : { isTransformed: true, uses: usesOfParameter(convert?.()) };
    },
  };
}

function fieldsAfter(shape: SchemaField[], { name, args = [] }: ChainStep, { fieldsIn }: Validators): SchemaField[] {
  const isListed = ({ key }: SchemaField): boolean => entriesOf(args[0]?.()).some((entry) => entry.key === key);
  if (name === 'pick' || name === 'omit') return shape.filter((entry) => isListed(entry) === (name === 'pick'));
  if (name === 'partial') return optionalFields(shape);
  if (/^(?:union|discriminatedUnion|or)$/.test(name))
    return optionalFields([...shape, ...fieldsIn(() => args.flatMap((each) => [...each(), ...itemsOf(each())]))]);
  const adds = /^(?:(?:strictO|looseO|o)bject|(?:safeE|e)xtend|merge|and|intersection|preprocess)$/.test(name);
  return adds ? [...shape, ...args.slice(0, /bject/.test(name) ? 1 : 2).flatMap(fieldsIn)] : shape;
}

function isEmptyLiteral(validator: LazyValues | undefined): boolean {
  const last = ofKind('library', validator?.())[0]?.steps.at(-1);
  return last?.name === 'literal' && literalIn(last.args?.[0]) === '';
}

export const zod: Library = {
  modules: /^(?:zod(?:\/|$)|@hono\/zod-openapi$|nestjs-zod\/z$|astro\/zod$)/,
  declaredBy({ name, args: [input, second], steps }, validators) {
    if (!input || !/^(?:safeP|p)arse(?:Async)?$/.test(name)) return undefined;
    // `z.parse(schema, input)`
    const shape = second ? validators.fieldsIn(input) : [];
    if (second && shape.length > 0) return validatedIn(second(), shape, validators);
    return validatedIn(input(), this.listFields!(steps, validators), validators);
  },
  inferSpec(steps, validators): InferredSpec {
    const inferred = withSign(mergeSpecs(REQUIRED, inferFromChain(steps, rules(validators))), steps);
    const has = (pattern: RegExp): boolean => steps.some(({ name }) => pattern.test(name));
    // With `or`, the chain is only one alternative. With `transform`, a limit may apply to the input or the output.
    const { requirement, hasComputedDefault, description } = inferred;
    // `catch` accepts any text, and `coerce.boolean()` takes any text as true, even "false".
    const isTruthiness = has(/^coerce$/) && has(/^boolean$/);
    if (has(/^(?:or|catch)$/) || isTruthiness) {
      const own = { type: 'string', default: inferred.default, isDefaultUnsafe: isTruthiness || undefined };
      const acceptsEmpty = steps.some(({ name, args }) => name === 'or' && isEmptyLiteral(args?.[0]));
      const needed = isTruthiness || acceptsEmpty ? 'optional' : requirement;
      return { ...own, requirement: needed, hasComputedDefault, description };
    }
    if (steps.every(({ name }) => /^(?:z|string|trim|describe)$/.test(name)))
      return { ...inferred, acceptsEmpty: true };
    if (!has(/^(?:transform|preprocess)$/))
      return { ...inferred, refusesText: !has(/^(?:coerce|pipe)$/) && has(/^(?:number|int|boolean)$/) };
    // A default that is not text is the function's output, and nothing says which text would give it.
    const isDefaultUnsafe = (inferred.isTransformed && typeof inferred.default !== 'string') || undefined;
    return { ...inferred, isDefaultUnsafe, ...(has(/^transform$/) && { min: undefined, max: undefined }) };
  },
  listFields: (steps, validators) =>
    steps.reduce<SchemaField[]>((shape, step) => fieldsAfter(shape, step, validators), []),
};
