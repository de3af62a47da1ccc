import { isUpperCaseName } from '../../internal.js';
import { defaultingTo, type Facts, mergeFacts, OPTIONAL, REQUIRED } from '../facts/facts.js';
import { extrasOf } from '../syntax/tree.js';
import { instancesOf } from '../trace/classes.js';
import { entriesOf, isEnvironment } from '../trace/members.js';
import { type Entry, ofKind, valuesOf } from '../trace/values.js';
import { declaredAt, factsOfSteps, type Library, RULES, type Rules, typeRules } from './library.js';

function rules(): Rules {
  return {
    ...typeRules({
      string: 'IsString',
      float: 'IsNumber IsNumberString',
      integer: 'IsInt',
      boolean: 'IsBoolean IsBooleanString',
      port: 'IsPort',
      urlString: 'IsUrl',
      email: 'IsEmail',
      uuid: 'IsUUID',
      json: 'IsJSON',
    }),
    ...{ IsEnum: RULES.choices, IsIn: RULES.choices, Min: RULES.min, Max: RULES.max, MinLength: RULES.min },
    ...{ IsOptional: OPTIONAL, ValidateIf: OPTIONAL },
  };
}

function factsOfProperty({ at: { node, frame }, value }: Entry): Facts {
  const decorators = (extrasOf(node).decorators ?? []).flatMap(({ expression }) =>
    ofKind('foreign', valuesOf(expression, frame)),
  );
  const steps = decorators.filter(({ module }) => module === 'class-validator').flatMap((decorator) => decorator.steps);
  const initial = 'value' in node && node.value ? defaultingTo(value) : {};
  return mergeFacts(steps.length > 0 ? REQUIRED : OPTIONAL, factsOfSteps(steps, rules()), initial);
}

export const classValidator: Library = {
  modules: /^class-(?:transformer|validator)$/,
  declaredBy({ name, args: [first, second] }) {
    // The environment is made into an instance, or has been copied onto one.
    const isMade = /^plainTo(?:Class|Instance)$/.test(name) && isEnvironment(second?.());
    if (!first || !(isMade || (name.startsWith('validate') && isEnvironment(first())))) return undefined;
    const properties = entriesOf(isMade ? instancesOf(first()) : first()).filter(({ key }) => isUpperCaseName(key));
    return properties.length > 0
      ? properties.map((property) => declaredAt(property, factsOfProperty(property)))
      : undefined;
  },
};
