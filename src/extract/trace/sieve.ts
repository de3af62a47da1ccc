// Cheap tests that spare the search most of the code.
import type * as ESTree from 'estree';
import { inner, keyOf, type Node } from '../../source-analysis/index.js';
import { fieldsOf } from '../libraries/index.js';
import { oncePer } from '../memo.js';
import { type Call, extrasOf, isCall, isFunction, lastNameOf, LOOPS, nodesUnder } from '../syntax/tree.js';
import { instancesOf } from './classes.js';
import { isEnvironment } from './members.js';
import type { Frame, Value } from './values.js';

const GLANCE = 300;
const TELLING_ARGUMENT = /[eE]nv(?!elope)|\b[A-Z][A-Z\d_]+\b/;
const TELLING_CALLEE = /env(?!elope)|conf|setting|convict/i;
const NAME_IN_CHAIN = /\(['"][A-Z][A-Z\d_]+['"][,)]/;
const SETTING_KEY = /(?:^env|Env)(?:Var(?:iable)?)?(?:Name|Key)?s?$/;

const TELLING_TEXT =
  /[eE]nv(?!elope)|[cC]onf\w*\.get|convict|NuxtConfig|\.[A-Z][A-Z\d_]+\b|[(,[:] ?['"`][A-Z][A-Z\d_]+['"`]|^[ \t]*['"`][A-Z][A-Z\d_]+['"`]|[([][A-Z][A-Z\d_]+[,)\]]|(?:const|let|var) ?\{[^{}]*\b[A-Z][A-Z\d_]+\b/m;

/** Whether a file has anything like a read: a member, an argument or a pattern in capitals, or the word env. */
export function mayRead(text: string): boolean {
  return TELLING_TEXT.test(text);
}

/** Through a wrapper or a copy, only such a key is taken for a variable: `length` and `isDev` are not. */
export function isVariableLike(key: unknown): key is string {
  return typeof key === 'string' && /^(?:_*[A-Z][A-Z\d]*(?:_\w*)?|npm_\w+|[a-z]+_proxy)$/.test(key);
}

/** A name that a bundler may put into a client. */
export function isPublicName(name: string): boolean {
  return /^(?:(?:NEXT_|NUXT_|EXPO_)?PUBLIC|VITE|REACT_APP|VUE_APP|GATSBY)_/.test(name);
}

function glanceAt(node: ESTree.Node, { source }: Frame): string {
  const { start, end } = extrasOf(node);
  return source.code.slice(start, Math.min(end, start + GLANCE));
}

function mayCarryName(given: ESTree.Node, frame: Frame): boolean {
  const node = inner(given);
  if (isFunction(node)) return false;
  const declared = node.type === 'Identifier' ? frame.source.declarationOf(node) : undefined;
  // An item of a loop is worth a look whatever it is called.
  const origin =
    declared?.parent.type === 'VariableDeclarator' && !declared.parent.init
      ? declared.parent.parent.parent
      : declared?.parent;
  if (declared && isFunction(declared.parent))
    return TELLING_ARGUMENT.test(glanceAt(declared, frame)) || isCall(declared.parent.parent);
  return TELLING_ARGUMENT.test(glanceAt(origin ?? node, frame));
}

/** Whether the function's name suggests that it reads variables, or its owner was given one, as in `of('A').get()`. */
export function hasTellingName({ callee }: Call, frame: Frame): boolean {
  const { start, end } = extrasOf(callee);
  const code = frame.source.code.slice(Math.max(start, end - GLANCE), end);
  return TELLING_CALLEE.test(code) || NAME_IN_CHAIN.test(code);
}

/** The list in `list.map(read)`, where the function is written elsewhere. */
export function loopedOver({ callee, arguments: [first] }: Call): ESTree.Node | undefined {
  const isLoop = callee.type === 'MemberExpression' && LOOPS.test(lastNameOf(callee));
  return isLoop && first && !isFunction(first) ? callee.object : undefined;
}

export function isWorthTracing(call: Call, frame: Frame): boolean {
  // Within a function that is being followed, any argument may be one of its own.
  if (frame.call && call.arguments.length > 0) return true;
  // The ends of env-var's chains, and the ways to load a schema, take no telling argument.
  return (
    /^(?:as[A-Z]\w*|load|lazy|live)$/.test(lastNameOf(call.callee)) ||
    hasTellingName(call, frame) ||
    [...call.arguments, loopedOver(call)].some((argument) => argument && mayCarryName(argument, frame))
  );
}

export function isSite(node: Node): boolean {
  if (node.type === 'MemberExpression')
    return keyOf(node) === undefined ? node.property.type !== 'Literal' : isVariableLike(keyOf(node));
  if (node.type === 'Property') return SETTING_KEY.test(keyOf(node) ?? '');
  if (node.type === 'BinaryExpression') return node.operator === 'in';
  return (
    isCall(node) || node.type === 'ObjectPattern' || node.type === 'ImportSpecifier' || node.type === 'ExportSpecifier'
  );
}

export const sitesIn = oncePer((body: Node) => nodesUnder(body).filter(isSite));

/** What in an argument could lead to a read, as a text that is the same for arguments that would lead the same way. */
export function signatureOf(values: readonly Value[], depth = 0): string {
  if (isEnvironment(values)) return 'environment';
  const parts = values.map((value) => {
    if (value.kind === 'literal') return isVariableLike(value.value) ? 'name' : '';
    if (value.kind === 'variable' || depth > 1) return '';
    if (value.kind === 'list') return signatureOf(value.items[0]?.() ?? [], depth + 1).replace(/^./, '[$&');
    const entries = fieldsOf(value.kind === 'class' ? instancesOf([value]) : [value]).slice(0, 20);
    if (entries.some(({ key }) => isVariableLike(key))) return '{names';
    if (value.kind !== 'table') return '';
    return entries
      .filter(({ at }) => at.node.type === 'Property')
      .map(({ key, value: inner }) => signatureOf(inner(), depth + 1).replace(/^./, (first) => `{${key}:${first}`))
      .join('');
  });
  return [...new Set(parts)].join('');
}
