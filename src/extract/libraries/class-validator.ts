import { isUpperCaseName } from '../../internal.js';
import {
  withDefaultOf,
  type InferredSpec,
  mergeSpecs,
  OPTIONAL,
  REQUIRED,
  REQUIRED_SOMETIMES,
} from '../inference/inferred-spec.js';
import { babelFields } from '../syntax/nodes.js';
import { instancesOf } from '../interpreter/classes.js';
import { entriesOf, isEnvironment, optionIn } from '../interpreter/members.js';
import { type ObjectEntry, literalIn, ofKind, valuesOf } from '../interpreter/values.js';
import { declaredAt, inferFromChain, type Library, RULES, type Rules, typeRules } from './library.js';

function rules(): Rules {
  return {
    ...typeRules({
      string: 'IsString',
      float: 'IsNumber IsNumberString',
      integer: 'IsInt',
      boolean: 'IsBoolean IsBooleanString',
      port: 'IsPort',
      email: 'IsEmail',
      uuid: 'IsUUID',
      json: 'IsJSON',
    }),
    ...{ IsEnum: RULES.choices, IsIn: RULES.choices, Min: RULES.min, Max: RULES.max, MinLength: RULES.min },
    // By default it also takes `example.com`, which has no scheme.
    IsUrl: ([options]) => ({ type: literalIn(optionIn(options, 'require_protocol')) ? 'urlString' : 'string' }),
    ...{ IsOptional: OPTIONAL, ValidateIf: REQUIRED_SOMETIMES },
  };
}

function inferFromProperty({ at: { node, frame }, value }: ObjectEntry): InferredSpec {
  const decorators = (babelFields(node).decorators ?? []).flatMap(({ expression }) =>
    ofKind('library', valuesOf(expression, frame)),
  );
  const steps = decorators.filter(({ module }) => module === 'class-validator').flatMap((decorator) => decorator.steps);
  const initial = 'value' in node && node.value ? withDefaultOf(value) : {};
  return mergeSpecs(steps.length > 0 ? REQUIRED : OPTIONAL, inferFromChain(steps, rules()), initial);
}

export const classValidator: Library = {
  modules: /^class-(?:transformer|validator)$/,
  declaredBy({ name, args: [first, second] }) {
    // The environment is made into an instance, or has been copied onto one.
    const isMade = /^plainTo(?:Class|Instance)$/.test(name) && isEnvironment(second?.());
    if (!first || !(isMade || (name.startsWith('validate') && isEnvironment(first())))) return undefined;
    const properties = entriesOf(isMade ? instancesOf(first()) : first()).filter(({ key }) => isUpperCaseName(key));
    return properties.length > 0
      ? properties.map((property) => declaredAt(property, inferFromProperty(property)))
      : undefined;
  },
};
