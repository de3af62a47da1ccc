import { namesIn } from '../sources/source.js';
import { NameIndex } from '../support/name-index.js';
import { quote } from '../support/wording.js';
import type { Circumstances } from './circumstances.js';
import { type Field, namesOf } from './fields.js';
import { warn } from './warn.js';

/** Warns of variables under a prefix that nothing reads, but that are one slip from a declared name. */
export function warnOfStrays(fields: readonly Field[], circumstances: Circumstances): void {
  const { source } = circumstances;
  const placements = new Set(fields.map(({ placement }) => placement));
  const prefixes = [...placements].flatMap(({ prefix, publicPrefixes }) => [prefix, ...publicPrefixes]).filter(Boolean);
  if (prefixes.length === 0) return;

  const read = new Set<string>();
  for (const field of fields) {
    const alias = circumstances.aliasOf(field);
    for (const name of namesOf(field)) read.add(name).add(`${name}_FILE`).add(`${name}_${alias}`);
  }
  const isUnderPrefix = (name: string): boolean => prefixes.some((prefix) => name.toUpperCase().startsWith(prefix));
  const strays = namesIn(source).filter((name) => !read.has(name) && isUnderPrefix(name));
  if (strays.length === 0) return;

  const declared = new NameIndex(fields.map(({ variable }) => variable.name));
  for (const stray of strays) {
    const meant = declared.nearMissOf(stray);
    const hint = meant && `Did you mean ${quote(meant)}? If not, unset it or declare it`;
    if (hint)
      warn(source, {
        variable: stray,
        problem: 'is set, but the schema does not read it',
        hint,
        ...source.locate?.(stray),
      });
  }
}
