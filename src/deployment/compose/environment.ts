import { quote } from '../../internal.js';
import { splitAssignment } from '../env-files/syntax.js';
import { type EnvValue, type Lookup, REFUSED } from '../env-value.js';
import { type Finding, keptQuotesWarning, placeOf, refusal, warning } from '../findings.js';
import { isNull, replacingEntry, type YamlNode } from '../yaml/nodes.js';
import { nonStringText } from '../yaml/scalars.js';
import type { ProjectScope } from './project-scope.js';

/** For a bare name, the value has a place and no text. */
type EnvironmentItem = readonly [name: string, value: EnvValue];

/** A service's `environment`. */
export interface Environment {
  /** A name may come more than once, and the last wins. */
  readonly entries: readonly EnvironmentItem[];
  /** It matters because `!reset` finds a name only in a map. Merging two maps gives a list. */
  readonly isMap: boolean;
}

const QUOTES_HINT = 'Put the value in quotes';
const mergeWarnings = new WeakSet<Finding>();

/** Adds a warning that merging ignored a line. A value keeps only its latest, however often it is merged. */
function withMergeWarning(value: EnvValue, finding: Finding): EnvValue {
  mergeWarnings.add(finding);
  return { ...value, findings: [...(value.findings ?? []).filter((each) => !mergeWarnings.has(each)), finding] };
}

function readMapItem(name: string, node: YamlNode, scope: ProjectScope): EnvironmentItem {
  const place = placeOf(node);
  const refuse = (problem: string, hint: string): EnvironmentItem => {
    scope.files.findings.add({
      ...refusal(place, `${problem}, which Compose refuses or garbles`, hint),
      variable: name,
    });
    return [name.split('=', 1)[0]!.trimEnd(), REFUSED];
  };
  if (/^$|=|\s$/.test(name))
    return refuse('has a name that is empty, holds a = or ends in a blank', 'Write NAME: value');
  if (isNull(node) || (node.plain && node.text === '<<')) return [name, { place }];
  if (node.text === undefined) return refuse('is a list or a map', QUOTES_HINT);
  const text = nonStringText(node);
  if (text === undefined || text === node.text) return [name, scope.interpolate(node)];
  if (/Inf|NaN/.test(text)) return refuse('is a number that is not finite', QUOTES_HINT);
  const revealing = { problem: `has no quotes, so Compose changes ${quote(node.text)} to ${quote(text)}` };
  const finding = warning(place, 'has no quotes, so Compose changes it', QUOTES_HINT);
  return [name, { text, place, findings: [{ ...finding, revealing }] }];
}

function readListItem(node: YamlNode, scope: ProjectScope, key: string): EnvironmentItem[] {
  const place = placeOf(node);
  if (node.text === undefined || isNull(node) || nonStringText(node) !== undefined) {
    const hint = 'Write - NAME=value, in quotes if the value holds ": "';
    scope.files.findings.add(refusal(place, `has an item of ${key} that is not text, which Compose refuses`, hint));
    return [...(node.entries?.keys() ?? [])].map((key) => [key.split('=', 1)[0]!, REFUSED]);
  }
  const value = scope.interpolate(node);
  const [name, text] = splitAssignment(value.text ?? node.text);
  if (value.text === undefined) return [[name, value]];
  if (name !== name.trimEnd()) {
    scope.files.findings.add(refusal(place, 'has a blank after a name, which Compose refuses', 'Write - NAME=value'));
    return [[name.trimEnd(), REFUSED]];
  }
  if (text === undefined) return [[name, { place }]];
  return [
    [name, { ...value, text, findings: [...(value.findings ?? []), ...keptQuotesWarning(text, place, 'Compose')] }],
  ];
}

/** `key` is for messages: `build.args` has the same form as `environment`. */
export function readEnvironment(node: YamlNode, scope: ProjectScope, key = 'environment'): Environment {
  if (node.text !== undefined && !isNull(node)) {
    const problem = `has ${key === 'environment' ? 'an' : 'a'} ${key} that is no map or list, which Compose refuses or garbles`;
    scope.files.findings.add(refusal(node, problem, 'Write NAME: value, or - NAME=value'));
  }
  const listed = node.items?.flatMap((item) => (item.tag === '!reset' ? [] : readListItem(item, scope, key)));
  const mapped = [...(node.entries ?? [])].filter(([, { tag }]) => tag !== '!reset');
  return { entries: listed ?? mapped.map(([name, value]) => readMapItem(name, value, scope)), isMap: !listed };
}

/** What is left once the names that a later `environment` tags with `!reset` or `!override` are taken out. */
export function withoutReset({ entries, isMap }: Environment, later: YamlNode | undefined): Environment {
  const problem = 'is still set: Compose applies !reset to a name only in a map that was not merged before';
  const left = entries.flatMap(([name, value]): EnvironmentItem[] => {
    const node = replacingEntry(later, name);
    if (isMap && node) return [];
    if (node?.tag !== '!reset') return [[name, value]];
    return [[name, withMergeWarning(value, warning(node, problem, 'Write the whole environment with !override'))]];
  });
  return { entries: left, isMap };
}

/** Compose skips a `NAME=value` that the list has already, even if a later item has changed the variable since. */
export function mergeEnvironments(earlier: Environment, later: Environment): Environment {
  const entries = [...earlier.entries];
  const lineOf = ([name, { text }]: EnvironmentItem): string => (text === undefined ? name : `${name}=${text}`);
  const lines = new Set(entries.map(lineOf));
  const winners = new Map(entries.map(([name], index) => [name, index]));
  for (const entry of later.entries) {
    const [name, value] = entry;
    if (!lines.has(lineOf(entry)) || value.unknown !== undefined) {
      lines.add(lineOf(entry));
      winners.set(name, entries.push(entry) - 1);
      continue;
    }
    const index = winners.get(name)!;
    const [, winner] = entries[index]!;
    const problem = 'is not set back: in merging, Compose drops a value that the variable has had before';
    const finding = warning(
      value.place!,
      problem,
      'Set it in fewer places, or write the whole environment with !override',
    );
    entries[index] = [name, winner.text === value.text ? { ...winner, ...value } : withMergeWarning(winner, finding)];
  }
  return { entries, isMap: false };
}

/** Keeps the last entry for each name, as Compose does after each document. */
export function withoutRepeats({ entries, isMap }: Environment): Environment {
  return { entries: [...new Map(entries)], isMap };
}

/** In a map, Compose takes a name that starts with `x-` for an extension. */
export function withoutExtensions({ entries, isMap }: Environment): Environment {
  const drop = ([name, { place }]: EnvironmentItem): EnvironmentItem => {
    const finding = warning(place!, 'starts with x-, so Compose does not set it', 'Write the environment as a list');
    return [name, { place, findings: [finding] }];
  };
  return { entries: entries.map((entry) => (isMap && entry[0].startsWith('x-') ? drop(entry) : entry)), isMap };
}

/** Gives each bare name the project's variable, if there is one. */
export function withInherited({ entries, isMap }: Environment, project: Lookup): Environment {
  const hint = 'With no value here, it comes from the shell or .env, and neither sets it';
  const inherit = ([name, value]: EnvironmentItem): EnvironmentItem =>
    (value.text ?? value.unknown) === undefined
      ? [name, { ...value, hint: undefined, ...(project(name) ?? { hint }) }]
      : [name, value];
  return { entries: entries.map(inherit), isMap };
}
