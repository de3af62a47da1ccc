import { join } from 'node:path';
import { failDefinition } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { PROGRAM_SOURCE } from '../resolver/spec.js';
import { holdsSecret } from '../secrecy/guard.js';
import { didYouMean } from '../support/suggest.js';
import { messageOf, quote } from '../support/wording.js';
import { isReplaceable, typeNames } from '../parsers/registry.js';
import { refusePromise } from '../parsers/standard-schema.js';
import { attempt, Refusal, refuse } from '../parsers/parser.js';
import { urlParser } from '../parsers/urls/url.js';
import { envTag, fromSnakeCase } from './env-tag.js';
import { refTag } from './ref-tag.js';
import { checkLength, strFormat, textOf } from './str-format.js';
import { type TagResolver, resolvedValue, type Tag } from './tag-resolver.js';
import type { TreeNode } from './tree.js';

/** Computes a tag's value from a scalar's text, or from a list or map whose tags are resolved. It throws to refuse. */
export type TagFunction<Input = unknown> = (
  value: Input,
  place: { readonly file: string; readonly line: number },
) => unknown;

/** A tag that computes its value from its resolved content. If the content holds a secret, the value is secret. */
function tagFromFunction(compute: TagFunction): Tag {
  return (node, resolver) => {
    const content = resolver.resolveContent(node);
    if (content.failed) return content;
    const value = attempt(() => compute(content.value, { file: resolver.file, line: node.line }));
    const secret = content.containsSecret || holdsSecret(content.value);
    if (!(value instanceof Refusal))
      return resolver.countExpansion(node, resolvedValue(value, secret ? 'secret' : 'auto'));
    const hint = value.hint ?? (secret ? undefined : value.detail);
    return resolver.report(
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

const BUILT_IN = new Map<string, Tag>([
  ['!path', tagFromFunction((value) => join(...partsOf(value)))],
  ['!uri', tagFromFunction((value) => urlParser.parse(partsOf(value).join('').trim(), {}, PROGRAM_SOURCE))],
  ['!str/format', tagFromFunction(strFormat)],
  ['!ref', refTag],
]);

const userTags = new Map<string, Tag>();

export function tagFor(node: TreeNode, resolver: TagResolver): Tag {
  const name = node.tag ?? '';
  const tag = BUILT_IN.get(name) ?? userTags.get(name) ?? envTag(name);
  if (tag) return tag;
  const optional = name.includes('?') ? '?' : '';
  const envTags = ['!env', ...typeNames().map((type) => `!env/${type}`)].map((envName) => envName + optional);
  const advice = didYouMean(name, [...envTags, ...BUILT_IN.keys(), ...userTags.keys()]);
  // In `password: !abc` the tag is probably the password, so the error must not quote it.
  const shown =
    node.secret && !advice
      ? 'an unknown tag. Put a value that starts with ! in quotes'
      : `the unknown tag ${quote(name)}.${advice}`;
  return resolver.failMalformed(node, `has ${shown}`);
}

/**
 * Adds a YAML tag for every file. The name may leave out the `!`. Adding the same name again replaces the tag.
 *
 * @example
 * addTag('join', (parts: string[]) => parts.join('-')); // bucket: !join [assets, !env REGION]
 */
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
  userTags.set(tag, tagFromFunction(guarded));
}
