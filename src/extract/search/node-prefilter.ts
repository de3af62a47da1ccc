// Cheap tests that let the search skip most nodes.
import type * as ESTree from 'estree';
import { unwrap, keyOf, type Node } from '../../source-analysis/index.js';
import { fieldsOf } from '../libraries/index.js';
import { memoize } from '../cache.js';
import {
  type Call,
  babelFields,
  isCall,
  isFunction,
  lastNameOf,
  ARRAY_LOOP_METHODS,
  descendants,
} from '../syntax/nodes.js';
import { instancesOf } from '../interpreter/classes.js';
import { isEnvironment } from '../interpreter/members.js';
import type { Frame, StaticValue } from '../interpreter/values.js';

const PREVIEW_LENGTH = 300;
/** These may be given `{ port: process.env.PORT }`. */
const VALIDATING_CALLEE =
  /^(?:(?:safeP|p)arse|validate|attempt|assert|cast|register|forRoot|defineConfig)(?:Async|Sync)?$/;
const ENV_LIKE_ARGUMENT = /[eE]nv(?!elope)|\b[A-Z][A-Z\d_]+\b/;
const ENV_LIKE_CALLEE = /env(?!elope)|conf|setting|convict/i;
const NAME_IN_CHAIN = /\(['"][A-Z][A-Z\d_]+['"][,)]/;
const SETTING_KEY = /(?:^env|Env)(?:Var(?:iable)?)?(?:Name|Key)?s?$/;

/** Whether a key of a wrapper or a copy looks like a variable's name. `length` and `isDev` do not. */
export function isVariableLike(key: unknown): key is string {
  return typeof key === 'string' && /^(?:_*[A-Z][A-Z\d]*(?:_\w*)?|npm_\w+|[a-z]+_proxy)$/.test(key);
}

/** Whether the code that names what a node reads from, such as a call's callee, includes one of the sorted offsets. */
export function isAtOffset(node: Node, offsets: readonly number[]): boolean {
  if (isCall(node) && VALIDATING_CALLEE.test(lastNameOf(node.callee))) return true;
  const { start } = babelFields(node.parent.type === 'VariableDeclarator' ? node.parent : node);
  const { end } = babelFields(isCall(node) ? node.callee : node.type === 'ObjectPattern' ? node.parent : node);
  let [low, high] = [0, offsets.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offsets[middle]! < start) low = middle + 1;
    else high = middle;
  }
  return (offsets[low] ?? Infinity) < end;
}

function previewOf(node: ESTree.Node, { source }: Frame): string {
  const { start, end } = babelFields(node);
  return source.code.slice(start, Math.min(end, start + PREVIEW_LENGTH));
}

function mayCarryName(given: ESTree.Node, frame: Frame): boolean {
  const node = unwrap(given);
  if (isFunction(node)) return false;
  const declared = node.type === 'Identifier' ? frame.source.declarationOf(node) : undefined;
  // A loop variable may hold a name, whatever it is called.
  const origin =
    declared?.parent.type === 'VariableDeclarator' && !declared.parent.init
      ? declared.parent.parent.parent
      : declared?.parent;
  if (declared && isFunction(declared.parent))
    return ENV_LIKE_ARGUMENT.test(previewOf(declared, frame)) || isCall(declared.parent.parent);
  return ENV_LIKE_ARGUMENT.test(previewOf(origin ?? node, frame));
}

/** Whether the callee's name suggests a read, or its chain has a variable's name, as in `of('A').get()`. */
export function hasEnvLikeName({ callee }: Call, frame: Frame): boolean {
  const { start, end } = babelFields(callee);
  const code = frame.source.code.slice(Math.max(start, end - PREVIEW_LENGTH), end);
  return ENV_LIKE_CALLEE.test(code) || NAME_IN_CHAIN.test(code);
}

/** The list in `list.map(read)`, where the function is written elsewhere. */
export function loopedOver({ callee, arguments: [first] }: Call): ESTree.Node | undefined {
  const isLoop = callee.type === 'MemberExpression' && ARRAY_LOOP_METHODS.test(lastNameOf(callee));
  return isLoop && first && !isFunction(first) ? callee.object : undefined;
}

export function isWorthTracing(call: Call, frame: Frame): boolean {
  // Inside a followed function, any argument may come from the caller.
  if (frame.call && call.arguments.length > 0) return true;
  // env-var's `asInt()` and a schema's `load()` have no arguments to go by.
  return (
    /^(?:as[A-Z]\w*|load|lazy|live)$/.test(lastNameOf(call.callee)) ||
    hasEnvLikeName(call, frame) ||
    [...call.arguments, loopedOver(call)].some((argument) => argument && mayCarryName(argument, frame))
  );
}

export function isCandidateNode(node: Node): boolean {
  if (node.type === 'MemberExpression')
    return keyOf(node) === undefined ? node.property.type !== 'Literal' : isVariableLike(keyOf(node));
  if (node.type === 'Property') return SETTING_KEY.test(keyOf(node) ?? '');
  if (node.type === 'BinaryExpression') return node.operator === 'in';
  return (
    isCall(node) || node.type === 'ObjectPattern' || node.type === 'ImportSpecifier' || node.type === 'ExportSpecifier'
  );
}

export const candidateNodesIn = memoize((body: Node) => descendants(body).filter(isCandidateNode));

/** A cache key for an argument: which of its parts are names or the environment. Empty if none is. */
export function signatureOf(values: readonly StaticValue[], depth = 0): string {
  if (isEnvironment(values)) return 'environment';
  const parts = values.map((value) => {
    if (value.kind === 'literal') return isVariableLike(value.value) ? 'name' : '';
    if (value.kind === 'variable' || depth > 1) return '';
    if (value.kind === 'list') return signatureOf(value.items[0]?.() ?? [], depth + 1).replace(/^./, '[$&');
    const entries = fieldsOf(value.kind === 'class' ? instancesOf([value]) : [value]).slice(0, 20);
    if (entries.some(({ key }) => isVariableLike(key))) return '{names';
    if (value.kind !== 'object') return '';
    return entries
      .filter(({ at }) => at.node.type === 'Property')
      .map(({ key, value: inner }) => signatureOf(inner(), depth + 1).replace(/^./, (first) => `{${key}:${first}`))
      .join('');
  });
  return [...new Set(parts)].join('');
}
