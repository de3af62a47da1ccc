import { warnThrough } from '../errors/warnings.js';
import { host, node } from '../host/index.js';
import { readsSecretFile } from '../resolver/lookup.js';
import type { Outcome } from '../resolver/resolve.js';
import { namesIn, type Source } from '../sources/source.js';
import { NameIndex } from '../support/name-index.js';
import { countOf, quote } from '../support/wording.js';
import { type Field, namesOf } from './field.js';
import type { LoadContext } from './load-context.js';

type Outcomes = ReadonlyMap<Field, Outcome>;

function warnOfUnread(variable: string, hint: string, source: Source): void {
  const problem = 'is set, but the schema does not read it';
  warnThrough(source, { variable, problem, hint, ...source.locate?.(variable) });
}

/** If the schema has a prefix, warns about likely typos under it, such as `SHOP_TIMEUOT`. */
function warnOfMisspeltVariables(fields: readonly Field[], context: LoadContext): void {
  const { source } = context;
  const scopes = new Set(fields.map(({ scope }) => scope));
  const prefixes = [...scopes].flatMap(({ prefix, publicPrefixes }) => [prefix, ...publicPrefixes]).filter(Boolean);
  if (prefixes.length === 0) return;

  const read = new Set<string>();
  for (const field of fields) {
    const alias = context.aliasOf(field);
    for (const name of namesOf(field)) read.add(name).add(`${name}_FILE`).add(`${name}_${alias}`);
  }
  const isUnderPrefix = (name: string): boolean => prefixes.some((prefix) => name.toUpperCase().startsWith(prefix));
  const unread = namesIn(source).filter((name) => !read.has(name) && isUnderPrefix(name));
  if (unread.length === 0) return;

  const declared = new NameIndex(fields.map(({ variable }) => variable.name));
  for (const name of unread) {
    const meant = declared.nearMissOf(name);
    // On Windows `Shop_Port` is SHOP_PORT, and so it was read.
    const wasRead =
      meant?.toUpperCase() === name.toUpperCase() && host.namesIgnoreCase && source.get(meant) === source.get(name);
    if (meant && !wasRead) warnOfUnread(name, `Did you mean ${quote(meant)}? If not, unset it or declare it`, source);
  }
}

/** `NAME_FILE` is read only under `secret: true`. Without this warning, a default would silently replace the secret. */
function warnOfUnreadSecretFiles(outcomes: Outcomes, source: Source): void {
  let declared: ReadonlySet<string> | undefined;
  for (const [{ variable }, { status }] of outcomes) {
    const name = `${variable.name}_FILE`;
    const isUnset = !['set', 'unknown', 'failed'].includes(status);
    if (!isUnset || variable.secrecy !== 'secret' || readsSecretFile(variable) || !source.get(name)) continue;
    if ((declared ??= new Set([...outcomes.keys()].flatMap(namesOf))).has(name)) continue;
    warnOfUnread(name, `To read that file, give ${variable.name} secret: true. Or else unset it or declare it`, source);
  }
}

function warnOfAllowedMissing(fields: readonly Field[], source: Source): void {
  if (fields.length === 0) return;
  const names = [...new Set(fields.map(({ variable }) => variable.name))];
  const publicNames = fields.filter(({ isPublic }) => isPublic).map(({ variable }) => variable.name);
  warnThrough(source, {
    problem: `Left undefined by allowMissing or ENVISH_ALLOW_MISSING: ${countOf(names.length, 'variable')}, ${names.join(', ')}`,
    hint: [
      'Allow that for builds alone',
      publicNames.length > 0 && `A bundle that is built now will never have ${publicNames.join(', ')}`,
    ],
  });
}

/** The warnings that need the whole schema. Those about one value come from the resolver. */
export function warnAboutLoad(outcomes: Outcomes, context: LoadContext): void {
  const fields = [...outcomes.keys()];
  warnOfMisspeltVariables(fields, context);
  if (node) warnOfUnreadSecretFiles(outcomes, context.source);
  // Under 'until-read' there is nothing to warn of, since reading a missing value throws.
  if (context.allowMissing !== true) return;
  const missing = fields.filter((field) => outcomes.get(field)!.status === 'missing');
  warnOfAllowedMissing(missing, context.source);
}
