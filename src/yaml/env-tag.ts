import { DefinitionError } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { resolveIfSet, resolveUnset } from '../resolver/resolve.js';
import { coerceDefault, compileSpec, PROGRAM_SOURCE, type Variable } from '../resolver/spec.js';
import type { Options } from '../settings/options.js';
import { toCamelCase } from '../support/names.js';
import { regexpType } from '../parsers/patterns.js';
import { findType, itemTypeFor } from '../parsers/registry.js';
import { attempt, Refusal } from '../parsers/type.js';
import { type Resolution, type Result, resultOf, type Tag } from './resolution.js';
import type { Node } from './tree.js';

interface Arguments {
  readonly name: string;
  readonly fallback?: Node;
  readonly options?: Options;
}

/** Looking for a misspelt name reads every variable, so only so many issues get that. */
const MAX_HINTED_ISSUES = 50;

/** `integer_range` is `integerRange`, and `from_set` is `fromSet`. */
export function fromSnakeCase(name: string): string {
  return name.includes('_') && !findType(name) ? toCamelCase(name) : name;
}

/** YAML has no regular expressions, so a `pattern` is text. A type of the program's own gets it as it is. */
export function withPattern(name: string, spec: Options): Options {
  const { as = 'string', of = as, pattern } = spec;
  if (typeof pattern !== 'string' || itemTypeFor(of, name).claims?.('pattern')) return spec;
  const parsed = attempt(() => regexpType.parse(pattern, {}, PROGRAM_SOURCE));
  return parsed instanceof Refusal ? spec : { ...spec, pattern: parsed };
}

function argumentsOf(node: Node, resolution: Resolution): Arguments {
  const misused = (): never =>
    resolution.refuse(
      node,
      `has a wrong ${node.tag}: it takes NAME, [NAME, fallback] or { key: NAME, default: fallback }`,
    );
  const nameIn = (part: Node | undefined): string =>
    part?.kind === 'scalar' && /^[\w.-]+$/.test(part.text) && (part === node || !part.tag) ? part.text : misused();

  if (node.kind === 'scalar') return { name: nameIn(node) };
  if (node.kind === 'list')
    return node.items.length > 2 ? misused() : { name: nameIn(node.items[0]), fallback: node.items[1] };
  const others = [...node.entries].filter(([key]) => key !== 'key' && key !== 'default');
  const options = Object.fromEntries(
    others.map(([key, value]) => [fromSnakeCase(key), resolution.resolve(value).value]),
  );
  return { name: nameIn(node.entries.get('key')), fallback: node.entries.get('default'), options };
}

function resolveFallback(variable: Variable, fallback: Node, typed: boolean, resolution: Resolution): Result {
  const result = resolution.resolve(fallback);
  const secret = variable.secrecy === 'secret' || result.secret;
  if (!typed || result.failed || result.value === null) return { ...result, secret, tainted: secret || result.tainted };
  // In `!env/string [ZIP, 01234]`, or beside a `unit`, the text is meant, not the number that YAML sees.
  const isText =
    fallback.kind === 'scalar' &&
    !fallback.tag &&
    ('unit' in variable.options || !variable.type.accepts(result.value, variable.options, resolution.source));
  return resultOf(coerceDefault(variable, isText ? fallback.text : result.value), secret || result.tainted);
}

function readVariable(node: Node, resolution: Resolution, as: string | undefined, optional: boolean): Result {
  const { name, fallback, options } = argumentsOf(node, resolution);
  const { source, issues } = resolution;
  const variable = compileSpec(name, withPattern(name, { as, ...options }));
  const typed = (as ?? options?.as) !== undefined;
  // A wrong literal shows now, not on the day when the variable is unset.
  if (fallback?.kind === 'scalar' && !fallback.tag) resolveFallback(variable, fallback, typed, resolution);

  let outcome = resolveIfSet(variable, source);
  if (outcome.status === 'unset' && !variable.required) {
    if (fallback) return resolveFallback(variable, fallback, typed, resolution);
    if (optional) return resultOf(variable.type.name === 'boolean' ? false : null, false);
  }
  if (outcome.status === 'unset')
    outcome = resolveUnset(variable, source, 'missing', issues.length < MAX_HINTED_ISSUES ? undefined : 'Set it');
  if (outcome.issue) return resolution.report(node, outcome.issue);
  return { ...resultOf(outcome.value, outcome.secrecy === 'secret'), secretOption: variable.options.secret };
}

/** Gives a mistake in a spec the file and line that it stands on. */
export function locating<Value>(file: string, line: number, body: () => Value): Value {
  try {
    return body();
  } catch (error) {
    if (!(error instanceof DefinitionError)) throw error;
    throw new DefinitionError(error.issues.map((issue) => createIssue({ file, line, ...issue })));
  }
}

/** `!env`, `!env?`, `!env/<type>` and `!env/<type>?`. */
export function envTag(tag: string): Tag | undefined {
  const [matched, typeName, optional] = /^!env(?:\/([\w-]+))?(\?)?$/.exec(tag) ?? [];
  const as = typeName && fromSnakeCase(typeName);
  if (!matched || (as && !findType(as))) return undefined;
  return (node, resolution) =>
    locating(resolution.file, node.line, () => readVariable(node, resolution, as, Boolean(optional)));
}
