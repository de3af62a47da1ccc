import { failDefinition } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { PROGRAM_SOURCE } from '../resolver/spec.js';
import { holdsSecret } from '../secrecy/guard.js';
import { isPlainObject } from '../support/objects.js';
import { didYouMean } from '../support/suggest.js';
import { messageOf, quote } from '../support/wording.js';
import { isReplaceable, typeNames } from '../parsers/registry.js';
import { refusePromise } from '../parsers/standard-schema.js';
import { attempt, Refusal, refuse } from '../parsers/type.js';
import { urlType } from '../parsers/urls/url.js';
import { envTag, fromSnakeCase } from './env-tag.js';
import { checkLength, format, textOf } from './format.js';
import { refTag } from './ref-tag.js';
import { type Resolution, resultOf, type Tag } from './resolution.js';
import type { Node } from './tree.js';

/** Gets a scalar's text, or a list or map whose own tags are resolved. Throws to refuse it. */
export type TagFunction<Input = unknown> = (
  value: Input,
  place: { readonly file: string; readonly line: number },
) => unknown;

/** A tag that makes a value of its resolved content. What it makes of a secret is a secret. */
function computing(compute: TagFunction): Tag {
  return (node, resolution) => {
    const content = resolution.content(node);
    if (content.failed) return content;
    const value = attempt(() => compute(content.value, { file: resolution.file, line: node.line }));
    const secret = content.tainted || holdsSecret(content.value);
    if (!(value instanceof Refusal)) return resolution.spend(node, resultOf(value, secret));
    const hint = value.hint ?? (secret ? undefined : value.detail);
    return resolution.report(
      node,
      createIssue({ code: 'invalid', problem: `${node.tag} cannot make a value of this`, hint }),
    );
  };
}

function partsOf(value: unknown): string[] {
  const parts = (Array.isArray(value) ? value : [value]).map(textOf);
  checkLength(parts.reduce((sum, part) => sum + part.length, 0));
  return parts;
}

function formatContent(content: unknown): string {
  const [template, ...positional] = Array.isArray(content)
    ? (content as unknown[])
    : [isPlainObject(content) ? content.fmt : content];
  if (typeof template !== 'string') refuse('It takes [format, values…] or { fmt: format, name: value }');
  if (isPlainObject(content)) return format(template, [], content);
  const [first] = positional;
  return positional.length === 1 && isPlainObject(first)
    ? format(template, [], first)
    : format(template, positional, {});
}

const BUILT_IN = new Map<string, Tag>([
  ['!path', computing((value) => process.getBuiltinModule('node:path').join(...partsOf(value)))],
  ['!uri', computing((value) => urlType.parse(partsOf(value).join('').trim(), {}, PROGRAM_SOURCE))],
  ['!str/format', computing(formatContent)],
  ['!ref', refTag],
]);

const added = new Map<string, Tag>();

export function tagFor(node: Node, resolution: Resolution): Tag {
  const name = node.tag ?? '';
  const tag = BUILT_IN.get(name) ?? added.get(name) ?? envTag(name);
  if (tag) return tag;
  const optional = name.includes('?') ? '?' : '';
  const envTags = ['!env', ...typeNames().map((type) => `!env/${type}`)].map((envName) => envName + optional);
  const advice = didYouMean(name, [...envTags, ...BUILT_IN.keys(), ...added.keys()]);
  // `password: !abc` is a password more often than a tag.
  const shown =
    node.secret && !advice
      ? 'an unknown tag. Put a value that starts with ! in quotes'
      : `the unknown tag ${quote(name)}.${advice}`;
  return resolution.refuse(node, `has ${shown}`);
}

/** Adds a tag, such as `'upcase'` or `'!upcase'`, for every file. Adding it again replaces it. */
export function addTag<Input = unknown>(name: string, compute: TagFunction<Input>): void {
  if (typeof name !== 'string' || !/^!?[\w/?.-]+$/.test(name) || typeof compute !== 'function') {
    failDefinition('takes a name of letters, digits and _ / ? . -, and a function', 'addTag()');
  }
  const tag = name.startsWith('!') ? name : `!${name}`;
  if (BUILT_IN.has(tag) || (envTag(tag) && !isReplaceable(fromSnakeCase(tag.replace(/^!env\/|\?$/g, '')))))
    failDefinition(`cannot define ${quote(tag)}: that name is taken`, 'addTag()');
  const guarded: TagFunction = (value, place) => {
    let result: unknown;
    try {
      result = compute(value as Input, place);
    } catch (error) {
      refuse(undefined, messageOf(error));
    }
    return refusePromise(result, 'function', `The tag ${tag}`);
  };
  added.set(tag, computing(guarded));
}
