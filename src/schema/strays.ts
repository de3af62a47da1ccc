import { readsSecretFile } from '../resolver/lookup.js';
import type { Outcome } from '../resolver/resolve.js';
import { namesIn, type Source } from '../sources/source.js';
import { NameIndex } from '../support/name-index.js';
import { quote } from '../support/wording.js';
import type { Circumstances } from './circumstances.js';
import { type Field, namesOf } from './fields.js';
import { warn } from './warn.js';

function warnOfUnread(variable: string, hint: string, source: Source): void {
  warn(source, { variable, problem: 'is set, but the schema does not read it', hint, ...source.locate?.(variable) });
}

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
    if (meant) warnOfUnread(stray, `Did you mean ${quote(meant)}? If not, unset it or declare it`, source);
  }
}

/** Warns of a secret's `NAME_FILE` that is passed over, so that its default, or nothing, would serve unnoticed. */
export function warnOfUnreadFiles(outcomes: ReadonlyMap<Field, Outcome | undefined>, { source }: Circumstances): void {
  let declared: ReadonlySet<string> | undefined;
  for (const [{ variable }, outcome] of outcomes) {
    const name = `${variable.name}_FILE`;
    if (!outcome || outcome.issue || outcome.found || !variable.secret || readsSecretFile(variable)) continue;
    if (!source.get(name) || (declared ??= new Set([...outcomes.keys()].flatMap(namesOf))).has(name)) continue;
    const hint = `To read that file, give ${variable.name} secret: true. Or else unset it or declare it`;
    warnOfUnread(name, hint, source);
  }
}
