import { InvalidValueError, SourceError } from '../errors/errors.js';
import { createIssue, type Issue, withHints } from '../errors/issues.js';
import { warnThrough } from '../errors/warnings.js';
import { node } from '../host/index.js';
import { type Found, type Lookup, lookUp, UNSET } from '../resolver/lookup.js';
import { type Field, namesOf } from './field.js';
import type { LoadContext } from './load-context.js';

/** A field's look-up, or the issue that stopped it. */
export type FieldLookup = Lookup | { readonly status: 'failed'; readonly issue: Issue };

// Capitals before an equals sign. Those after a separator are meant, as in `A=1 B=2`, `?B=2`, `-DB=2` or `["B=2"]`.
const ASSIGNED_WORD = /(?<![A-Z\d_\s,;:&?|({-]|[\s,:[]["'])[A-Z\d_]{2,200}(?==[^=])/g;

/** The declared name whose `NAME=value` seems to have been appended to this text. */
function joinedNameIn(text: string, { declaredNames, source }: LoadContext): string | undefined {
  for (const { 0: word, index } of text.matchAll(ASSIGNED_WORD)) {
    for (let start = 0; start < word.length; start++) {
      const name = word.slice(start);
      const before = text.charAt(index + start - 1);
      // `SUPPORT=1` ends in `PORT=1` by chance. So after a capital, or at the start, only an unset name counts.
      if (declaredNames.has(name) && before !== '_' && (/[^A-Z]/.test(before) || !source.get(name))) return name;
    }
  }
  return undefined;
}

/**
 * `echo B=2 >> .env` joins two lines if the file has no final newline, which gives `A=1B=2`. This warns of that, and
 * hides the text if the second line is a secret's.
 */
function checkForJoinedLine({ variable: { parser, options } }: Field, found: Found, context: LoadContext): Found {
  const isCandidate = found.text.includes('=') && found.origin !== 'secret file' && parser.name !== 'hash';
  const name = isCandidate && !options.literal && joinedNameIn(found.text, context);
  if (!name) return found;
  const problem = `holds ${name}=, so two lines may have been joined`;
  const hint = 'Put a line break before that name. `>>` adds none to a file that ends without one';
  warnThrough(context.source, { variable: found.key, problem, hint, ...found.place });
  return context.secretNames.has(name) ? { ...found, secrecy: 'secret' } : found;
}

function lookUpName({ variable }: Field, name: string, alias: string | undefined, context: LoadContext): FieldLookup {
  const isOwnName = name === variable.name;
  try {
    const lookup = lookUp(isOwnName ? variable : { ...variable, name }, context.source, alias);
    return !isOwnName && lookup.status === 'set' && lookup.origin === 'variable'
      ? { ...lookup, origin: 'alias' }
      : lookup;
  } catch (error) {
    // A secret file cannot be read, or `from` holds a value that is not text.
    if (!(error instanceof SourceError || error instanceof InvalidValueError)) throw error;
    const issue = createIssue({ ...error.issues[0]!, variable: variable.name, description: variable.description });
    return { status: 'failed', issue: withHints(issue, !isOwnName && `It was read from ${name}`) };
  }
}

/** Finds the first of a field's names that is set. */
export function lookUpField(field: Field, context: LoadContext): FieldLookup {
  if (context.onClient && !field.isPublic) return { status: 'unknown' };
  const alias = context.aliasOf(field);
  for (const name of namesOf(field)) {
    const lookup = lookUpName(field, name, alias, context);
    if (lookup.status === 'unset') continue;
    if (lookup.status !== 'unknown' && field.formerly.includes(name)) {
      const problem = `is the former name of ${field.variable.name}`;
      const place = lookup.status === 'set' && lookup.place;
      warnThrough(context.source, { variable: name, problem, hint: 'Rename it', ...place });
    }
    return node && lookup.status === 'set' ? checkForJoinedLine(field, lookup, context) : lookup;
  }
  return UNSET;
}
