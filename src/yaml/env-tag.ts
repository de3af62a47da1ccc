import { DefinitionError } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { resolveIfSet, resolveUnset } from '../resolver/resolve.js';
import { coerceDefault, compileSpec, PROGRAM_SOURCE, type Variable } from '../resolver/spec.js';
import type { Options } from '../settings/options.js';
import { toCamelCase } from '../support/names.js';
import { regexpParser } from '../parsers/patterns.js';
import { findParser, itemParserFor } from '../parsers/registry.js';
import { attempt, Refusal } from '../parsers/parser.js';
import { type TagResolver, type Resolved, resolvedValue, secretIf, type Tag } from './tag-resolver.js';
import type { TreeNode } from './tree.js';

interface EnvArguments {
  readonly name: string;
  readonly fallback?: TreeNode;
  readonly options?: Options;
}

/** A search for a misspelt name reads every variable, so only this many issues get such a hint. */
const MAX_HINTED_ISSUES = 50;

/** `integer_range` is `integerRange`, and `from_set` is `fromSet`. */
export function fromSnakeCase(name: string): string {
  return name.includes('_') && !findParser(name) ? toCamelCase(name) : name;
}

/** Turns the text of `pattern` into a RegExp, which YAML lacks. A custom type that reads `pattern` keeps the text. */
export function withPattern(name: string, spec: Options): Options {
  const { as = 'string', of = as, pattern } = spec;
  if (typeof pattern !== 'string' || itemParserFor(of, name).claims?.('pattern')) return spec;
  const parsed = attempt(() => regexpParser.parse(pattern, {}, PROGRAM_SOURCE));
  return parsed instanceof Refusal ? spec : { ...spec, pattern: parsed };
}

function argumentsOf(node: TreeNode, resolver: TagResolver): EnvArguments {
  const failUsage = (): never =>
    resolver.failMalformed(
      node,
      `has a wrong ${node.tag}: it takes NAME, [NAME, fallback] or { key: NAME, default: fallback }`,
    );
  const nameIn = (part: TreeNode | undefined): string =>
    part?.kind === 'scalar' && /^[\w.-]+$/.test(part.text) && (part === node || !part.tag) ? part.text : failUsage();

  if (node.kind === 'scalar') return { name: nameIn(node) };
  if (node.kind === 'list')
    return node.items.length > 2 ? failUsage() : { name: nameIn(node.items[0]), fallback: node.items[1] };
  const others = [...node.entries].filter(([key]) => key !== 'key' && key !== 'default');
  const options = Object.fromEntries(others.map(([key, value]) => [fromSnakeCase(key), resolver.resolve(value).value]));
  return { name: nameIn(node.entries.get('key')), fallback: node.entries.get('default'), options };
}

function resolveFallback(variable: Variable, fallback: TreeNode, typed: boolean, resolver: TagResolver): Resolved {
  const result = resolver.resolve(fallback);
  const secret = variable.secrecy === 'secret';
  if (!typed || result.failed || result.value === null) return secretIf(secret, result);
  // In `!env/string [ZIP, 01234]`, or with a `unit`, the fallback is parsed from its text and not taken as a number.
  const isText =
    fallback.kind === 'scalar' &&
    !fallback.tag &&
    ('unit' in variable.options || !variable.parser.accepts(result.value, variable.options, resolver.source));
  return secretIf(
    secret || result.containsSecret,
    resolvedValue(coerceDefault(variable, isText ? fallback.text : result.value)),
  );
}

function readVariable(node: TreeNode, resolver: TagResolver, as: string | undefined, optional: boolean): Resolved {
  const { name, fallback, options } = argumentsOf(node, resolver);
  const { source, issues } = resolver;
  const variable = compileSpec(name, withPattern(name, { as, ...options }));
  const typed = (as ?? options?.as) !== undefined;
  // A literal fallback is checked even if the variable is set, so that a wrong one is found early.
  if (fallback?.kind === 'scalar' && !fallback.tag) resolveFallback(variable, fallback, typed, resolver);

  let outcome = resolveIfSet(variable, source);
  if (outcome.status === 'unset' && !variable.required) {
    if (fallback) return resolveFallback(variable, fallback, typed, resolver);
    if (optional) return resolvedValue(variable.parser.name === 'boolean' ? false : null);
  }
  const hint = issues.length < MAX_HINTED_ISSUES ? undefined : 'Set it';
  if (outcome.status === 'unset') outcome = resolveUnset(variable, source, 'missing', hint);
  if (outcome.issue) return resolver.report(node, outcome.issue);
  return resolvedValue(outcome.value, outcome.secrecy);
}

/** Adds the file and line to a DefinitionError that `body` throws. */
export function withLocation<Value>(file: string, line: number, body: () => Value): Value {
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
  if (!matched || (as && !findParser(as))) return undefined;
  return (node, resolver) =>
    withLocation(resolver.file, node.line, () => readVariable(node, resolver, as, Boolean(optional)));
}
