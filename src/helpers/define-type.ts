import { failDefinition } from '../errors/errors.js';
import { checkOptions, type OptionRules, type Options, rule } from '../settings/options.js';
import { quote } from '../support/wording.js';
import type { CustomTypeName, TypeOptions, Types } from '../parsers/catalog.js';
import { customParser, type TypeDefinition } from '../parsers/custom.js';
import { addParser, findParser, isReplaceable } from '../parsers/registry.js';
import { env } from './env.js';

const DEFINITION_RULES: OptionRules = {
  parse: rule.function,
  dump: rule.function,
  aliases: rule.texts,
  ifUnset: rule.anything,
  options: rule.texts,
  expected: rule.text,
};

/**
 * Adds a type to every front end. Merge its name into the `Types` interface for TypeScript to know it.
 *
 * @example
 * defineType('percent', { parse: (text) => Number(text.replace('%', '')) / 100 });
 */
export function defineType<
  Name extends string,
  Value extends (Name extends CustomTypeName ? Types[Name & keyof Types] : unknown),
>(name: Name, definition: TypeDefinition<Value, Name extends keyof TypeOptions ? TypeOptions[Name] : Options>): void {
  checkOptions('defineType()', definition, DEFINITION_RULES);
  if (!definition.parse) failDefinition('needs a parse function', 'defineType()');
  const parser = customParser(name, definition as TypeDefinition<unknown>);
  const { aliases = [] } = definition;
  for (const each of [name, ...aliases]) {
    if (typeof each !== 'string' || !/^[A-Za-z][\w-]*$/.test(each)) {
      failDefinition('takes names of letters, digits, _ and -', 'defineType()');
    }
    if (!isReplaceable(each) && (findParser(each) || each in env || ['env', 'then'].includes(each))) {
      failDefinition(`cannot define ${quote(each)}: that name is taken`, 'defineType()');
    }
  }
  addParser(parser, aliases);
}
