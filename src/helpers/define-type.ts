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

/** For each name and alias that `defineType` has defined, the type's name and the source code of its functions. */
const definedAs = new Map<string, string>();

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
  // A dev server's reload runs the same definition again, with new function objects.
  const fingerprint = [name, definition.parse, definition.dump].map(String).join('\n');
  for (const each of [name, ...aliases]) {
    if (typeof each !== 'string' || !/^[A-Za-z][\w-]*$/.test(each)) {
      failDefinition('takes names of letters, digits, _ and -', 'defineType()');
    }
    const isTaken = !isReplaceable(each) && (findParser(each) || each in env || ['env', 'then'].includes(each));
    if (isTaken && definedAs.get(each) !== fingerprint) {
      const advice = definedAs.has(each) ? ' by another definition. If you have just edited it, restart' : '';
      failDefinition(`cannot define ${quote(each)}: that name is taken${advice}`, 'defineType()');
    }
  }
  for (const each of [name, ...aliases]) definedAs.set(each, fingerprint);
  addParser(parser, aliases);
}
