import type { RegisterOptions } from '../helpers/env-types.js';
import { parse } from '../helpers/parse.js';
import { commit, prepare, REGISTER_RULES, SPEC_RULES } from '../helpers/register.js';
import { fail, failDefinition } from '../errors/errors.js';
import { createIssue, type Issue } from '../errors/issues.js';
import { warnOfIssue } from '../errors/warnings.js';
import { rulesFor } from '../resolver/spec.js';
import { checkOptions, type Options, rule } from '../settings/options.js';
import { openEnvFiles } from '../sources/env-files/open.js';
import { pathRule } from '../sources/from.js';
import { sourceFrom } from '../sources/process-source.js';
import { fileFailure, readTextFile, toPath } from '../sources/text-file.js';
import { didYouMean, nearest } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { findParser } from '../parsers/registry.js';
import { fromSnakeCase, withLocation, withPattern } from './env-tag.js';
import { buildTree, isEmpty, type TreeNode } from './tree.js';

/** The options of `autoregister`. */
export interface AutoregisterOptions extends RegisterOptions {
  /** Receives what looks wrong in the file or a variable. By default, `process.emitWarning` does. */
  readonly onWarning?: ((warning: Issue) => void) | undefined;
}

const RULES = { file: pathRule, onWarning: rule.function };

/** Names in the Ruby gem env_parser for types that have another name here. */
const RUBY_TYPES = new Map(
  Object.entries({
    ipv4Address: 'ipv4',
    ipv6Address: 'ipv6',
    networkPort: 'port',
    emailAddress: 'email',
    version: 'semver',
  }),
);

const RUBY_ONLY_KEYS = new Map(
  Object.entries({
    within: 'has within, which names a Ruby class or module. Take it out, and call autoregister(file, { within })',
    validatedBy: 'has validated_by, but a YAML file cannot hold a function. Call register() for this variable',
  }),
);

/** Ruby writes a symbol as `:name`. */
function withoutColon(text: string): string {
  return text.replace(/^:(?=[A-Za-z_]\w*$)/, '');
}

function typeNamed(given: unknown): unknown {
  if (typeof given !== 'string') return given;
  const name = fromSnakeCase(withoutColon(given));
  return findParser(name) ? name : (RUBY_TYPES.get(name) ?? name);
}

/** An option's value. Ruby reads `:fast`, `yes` and `1_000` as a symbol, a boolean and a number, if `as` fits. */
function valueOf(node: TreeNode, as: unknown, variable: string): unknown {
  if (node.tag === '!ruby/range' && node.kind === 'scalar') return parse(node.text, 'integerRange');
  if (node.tag) failDefinition(`has a tag on line ${node.line} that means nothing in a spec`, variable);
  if (node.kind === 'list') return Object.freeze(node.items.map((item) => valueOf(item, as, variable)));
  if (node.kind === 'map') {
    const entries = [...node.entries].map(([key, item]) => [key, valueOf(item, as, variable)]);
    return Object.freeze(Object.fromEntries(entries));
  }
  if (!node.plain) return node.value;
  if (as === 'symbol' && node.text.startsWith(':')) return Symbol.for(node.text.slice(1));
  if ((as === 'boolean' || as === 'bool') && /^(?:yes|no|on|off)$/i.test(node.text))
    return /^(?:yes|on)$/i.test(node.text);
  return /^\d{1,3}(?:_\d{3})+$/.test(node.text) && as !== 'string' ? Number(node.text.replaceAll('_', '')) : node.value;
}

function optionOf(option: string, node: TreeNode, as: unknown, variable: string): unknown {
  if (RUBY_ONLY_KEYS.has(option)) failDefinition(RUBY_ONLY_KEYS.get(option)!, variable);
  if (!['as', 'of', 'named'].includes(option)) return valueOf(node, as, variable);
  const name = valueOf(node, undefined, variable);
  return option === 'named' && typeof name === 'string' ? withoutColon(name) : typeNamed(name);
}

/** The gem ignores a key that it does not know, so such a key only warns, unless it looks like a misspelt option. */
function specOf(node: TreeNode, variable: string, file: string, onWarning: (warning: Issue) => void): Options {
  if (node.kind !== 'map') return { as: isEmpty(node) ? undefined : typeNamed(valueOf(node, undefined, variable)) };
  const given = new Map([...node.entries].map(([key, value]) => [fromSnakeCase(withoutColon(key)), value]));
  const [as, of] = ['as', 'of'].map((option) =>
    given.has(option) ? optionOf(option, given.get(option)!, undefined, variable) : undefined,
  );
  const ruleSets = [SPEC_RULES, ...rulesFor(variable, { ...Object.fromEntries(given), as, of })];
  const known = ruleSets.flatMap((rules) => Object.keys(rules ?? {}));
  const options = [...given].flatMap(([option, value]) => {
    if (known.includes(option)) return [[option, optionOf(option, value, as, variable)] as const];
    const advice = didYouMean(option, known);
    const place = { file, line: value.line, variable };
    if (nearest(option, known)) {
      fail({ code: 'definition', ...place, problem: `has the unknown option ${quote(option)}.${advice}` });
    }
    const problem = `has the unknown key ${quote(option)}, which is ignored`;
    onWarning(createIssue({ code: 'file-suspicious', ...place, problem, hint: `Take it out.${advice}` }));
    return [];
  });
  return withPattern(variable, Object.fromEntries(options));
}

/**
 * Calls `register` for each spec in a YAML file, such as the `.env_parser.yml` of the Ruby gem env_parser. It defines
 * all the constants and returns their values, or throws one `ValidationError` and defines none.
 *
 * @example
 * // .env_parser.yml has `WORKERS: { as: :integer, if_unset: 2 }`
 * const { WORKERS } = autoregister();
 */
export function autoregister(path: string | URL = '.env_parser.yml', options: AutoregisterOptions = {}): Options {
  checkOptions('autoregister()', { file: path, ...options }, REGISTER_RULES, RULES);
  const file = toPath(path);
  const { within, from, onWarning = warnOfIssue } = options;
  const source = openEnvFiles({ onWarning })(sourceFrom(from)());
  const tree = buildTree(readTextFile(file, onWarning), file);
  if (isEmpty(tree)) return commit([]);
  if (tree.kind !== 'map')
    return fileFailure(file)('file-malformed', 'is not a map of variables to their specs', tree.line);

  const registrations = [...tree.entries].map(([key, node]) => {
    const name = withoutColon(key);
    const registration = withLocation(file, node.line, () =>
      prepare(name, specOf(node, name, file, onWarning), { within }, () => source),
    );
    const { issue } = registration.outcome;
    const located = issue && createIssue({ file, line: node.line, ...issue });
    return { ...registration, outcome: { ...registration.outcome, issue: located } };
  });
  return commit(registrations);
}
