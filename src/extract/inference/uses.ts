// Follows a variable's text from a read to the places that use it. The uses decide the variable's type.
import type * as ESTree from 'estree';
import { toVariableName } from '../../internal.js';
import { keyOf, type Node, numberConversion, staticText, withWrappers } from '../../source-analysis/index.js';
import { itemsOf, lazyValuesOfAll } from '../interpreter/members.js';
import {
  type Frame,
  frameWithin,
  type NodeInFrame,
  ofKind,
  type StaticValue,
  valuesOf,
} from '../interpreter/values.js';
import { type Call, isCall, isCondition, isFunction, lastNameOf, scopeAround } from '../syntax/nodes.js';
import { codeOf, isExported, referencesTo } from '../syntax/references.js';
import { isCaught } from './guards.js';

export type TextUse =
  | { readonly kind: 'converted'; readonly type: string }
  | { readonly kind: 'compared'; readonly text: string }
  // The code only tests whether the variable is set.
  | { readonly kind: 'tested' }
  // The text goes where it is not followed. `isAlternative` marks one branch of several, as in `isNaN(A) ? A : +A`.
  // `isArgument` marks text that is given to a function, as opposed to stored.
  | { readonly kind: 'passed'; readonly isAlternative: boolean; readonly isArgument: boolean };

interface Flow {
  readonly frame: Frame;
  readonly isAlternative: boolean;
  readonly budget: { steps: number };
}

const MAX_STEPS = 200;
const TESTED: TextUse[] = [{ kind: 'tested' }];
const TYPE_WORDS: Partial<Record<string, string>> = {
  ...{ BOOL: 'boolean', BOOLEAN: 'boolean', FLAG: 'boolean', INT: 'integer', INTEGER: 'integer' },
  ...{ NUM: 'float', NUMBER: 'float', FLOAT: 'float', JSON: 'json' },
};
const CONVERTER_WORD =
  /^(?:TO|AS|IS|PARSE|GET|READ|CAST|COERCE|CONVERT|NORMALIZE|ENV|VAR|OPTIONAL|REQUIRED?|SAFE|STR|STRING|OR|DEFAULT|FROM|VALUE)$/;

export function wordsOf(name: string): string[] {
  return toVariableName(name).split('_');
}

/** The type that a name such as `getBool` or `toOptionalNumber` promises. `postJson` and `formatNumber` promise none. */
export function typeOfConverter(callee: ESTree.Node): string | undefined {
  const [word = '', ...others] = wordsOf(lastNameOf(callee)).filter((each) => !CONVERTER_WORD.test(each));
  return others.length === 0 ? TYPE_WORDS[word] : undefined;
}

function comparedWith(values: readonly StaticValue[]): TextUse[] {
  return values.map((value) =>
    value.kind === 'literal' && typeof value.value === 'string' && !/^(?:undefined)?$/.test(value.value)
      ? { kind: 'compared', text: value.value }
      : TESTED[0]!,
  );
}

/** Whether a node is an argument, or a part of one as in `connect({ token })`. */
function isInArgument(node: Node): boolean {
  const { parent } = withWrappers(node);
  if (isCall(parent))
    return !/^(?:freeze|assign|define\w*Config|createEnv|(?:safeP|p)arse)$/.test(lastNameOf(parent.callee));
  return /^(?:Property|TemplateLiteral|(?:Object|Array|Binary)Expression)$/.test(parent.type) && isInArgument(parent);
}

function passed({ isAlternative }: Flow, node?: Node): TextUse[] {
  return [{ kind: 'passed', isAlternative, isArgument: node !== undefined && isInArgument(node) }];
}

function usesOfBinding(target: Node, flow: Flow): TextUse[] {
  if (target.type === 'AssignmentPattern') return usesOfBinding(target.left as Node, flow);
  if (target.type !== 'Identifier') return passed(flow);
  const uses = referencesTo(target, flow.frame.source).flatMap((each) => usesOfText(each, flow));
  return isExported(target) ? [...uses, ...passed(flow)] : uses;
}

function usesOfArgument(node: Node, call: Call, flow: Flow): TextUse[] {
  const { frame } = flow;
  const [callee, index] = [codeOf(call.callee, frame.source), call.arguments.indexOf(node as ESTree.Expression)];
  if (callee === 'String') return usesOfText(call, flow);
  if (/^(?:Boolean|(?:Number\.)?is(?:NaN|Finite))$|^console\./.test(callee)) return TESTED;
  // Code that catches the parser's error accepts any text.
  if (/^(?:JSON\.parse|URL)$/.test(callee) && isCaught(call)) return [{ kind: 'converted', type: 'string' }];
  // `!!JSON.parse(text)` is a common way to read "true" and "false".
  if (callee === 'JSON.parse' && isCondition(call))
    return ['true', 'false'].map((text) => ({ kind: 'compared', text }));
  if (callee === 'JSON.parse') return [{ kind: 'converted', type: 'json' }];
  if (callee === 'URL' && index === call.arguments.length - 1) return [{ kind: 'converted', type: 'urlString' }];
  // In another base than ten, neither the text nor its default means what an integer would.
  if (/^(?:Number\.)?parseInt$/.test(callee)) return [{ kind: 'converted', type: numberConversion(node) ?? 'string' }];
  if (call.callee.type === 'MemberExpression' && /^(?:includes|indexOf|has)$/.test(keyOf(call.callee) ?? ''))
    return comparedWith(itemsOf(valuesOf(call.callee.object, frame)));

  // Only functions that are named like converters are looked up, since that may mean parsing another file.
  const promised = index === 0 ? typeOfConverter(call.callee) : undefined;
  const mayConvert = promised ?? (index === 0 && CONVERTER_WORD.test(wordsOf(lastNameOf(call.callee))[0] ?? ''));
  const [own] = mayConvert ? ofKind('function', valuesOf(call.callee, frame)) : [];
  if (own?.node.params[0]) {
    const called = { node: own.node, args: lazyValuesOfAll(call.arguments, frame), call: { node: call, frame } };
    return usesOfBinding(own.node.params[0] as Node, { ...flow, frame: frameWithin(own.frame, called) });
  }
  // An unknown function of JSON may be lenient, or may be `response.json(text)`.
  return promised && promised !== 'json' ? [{ kind: 'converted', type: promised }] : passed(flow, node);
}

function usesOfMember(member: Node & ESTree.MemberExpression, flow: Flow): TextUse[] {
  const [method, call] = [keyOf(member) ?? '', withWrappers(member).parent];
  if (method === 'length') return TESTED;
  if (call.type !== 'CallExpression') return passed(flow);
  if (method === 'split' && staticText(call.arguments[0]) === ',') return [{ kind: 'converted', type: 'array' }];
  return /^(?:trim|toString|to\w*Case)$/.test(method) ? usesOfText(call, flow) : passed(flow);
}

function usesOfText(given: Node, flow: Flow): TextUse[] {
  const node = withWrappers(given);
  const { parent } = node;
  const { frame } = flow;
  if (flow.budget.steps-- <= 0) return passed({ ...flow, isAlternative: true });
  const type = numberConversion(node);
  if (type) return [{ kind: 'converted', type }];
  if (isCall(parent)) return usesOfArgument(node, parent, flow);
  switch (parent.type) {
    case 'BinaryExpression':
      if (/^[!=]/.test(parent.operator))
        return comparedWith(valuesOf(parent.left === node ? parent.right : parent.left, frame));
      return /^[-*/%]/.test(parent.operator) ? [{ kind: 'converted', type: 'float' }] : passed(flow, node);
    case 'LogicalExpression':
      if (parent.left !== node) return usesOfText(parent, { ...flow, isAlternative: true });
      return parent.operator === '&&' ? TESTED : usesOfText(parent, flow);
    case 'ConditionalExpression':
      return parent.test === node ? TESTED : usesOfText(parent, { ...flow, isAlternative: true });
    case 'UnaryExpression':
    case 'IfStatement':
      return TESTED;
    case 'SwitchStatement':
      return comparedWith(parent.cases.flatMap(({ test }) => valuesOf(test, frame)));
    case 'MemberExpression':
      return parent.object === node ? usesOfMember(parent, flow) : passed(flow);
    case 'VariableDeclarator':
      return usesOfBinding(parent.id as Node, flow);
    case 'ReturnStatement':
    case 'ArrowFunctionExpression': {
      const isFollowed = frame.call && frame.node === scopeAround(node, isFunction);
      const isAlternative = flow.isAlternative || parent.type === 'ReturnStatement';
      return isFollowed
        ? usesOfText(frame.call.node, { ...flow, frame: frame.call.frame, isAlternative })
        : passed({ ...flow, isAlternative });
    }
    // Putting the text in an error's message says nothing about its type.
    case 'TemplateLiteral':
      return /Error$/.test(isCall(parent.parent) ? lastNameOf(parent.parent.callee) : '') ? [] : passed(flow, node);
    case 'ExpressionStatement':
      return [];
    default:
      return passed(flow, node);
  }
}

/** What a function, such as a validator's `transform`, does with the text that it is given. */
export function usesOfParameter(values: readonly StaticValue[] = []): TextUse[] | undefined {
  const [own] = ofKind('function', values);
  const flow = own && { frame: own.frame, isAlternative: false, budget: { steps: MAX_STEPS } };
  return flow && own.node.params[0] && usesOfBinding(own.node.params[0] as Node, flow);
}

/** What the code does with the text that a read gives. */
export function usesOfRead({ node, frame }: NodeInFrame): TextUse[] {
  const flow = { frame, isAlternative: false, budget: { steps: MAX_STEPS } };
  if (node.type === 'BinaryExpression') return TESTED;
  if (node.type === 'ImportSpecifier') return usesOfBinding(node.local as Node, flow);
  return node.type === 'Property' ? usesOfBinding(node.value as Node, flow) : usesOfText(node, flow);
}
