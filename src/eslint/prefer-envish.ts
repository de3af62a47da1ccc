import type { Rule, SourceCode } from 'eslint';
import type * as ESTree from 'estree';
import { INSTALLED_NAMES, isSecretName } from '../internal.js';
import {
  type FindBinding,
  unwrap,
  type Node,
  withWrappers,
  type VariableRead,
  READ_NODE_TYPES,
  variableReadsAt,
  type Conversion,
  conversionOf,
} from '../source-analysis/index.js';
import { bindingFinder } from './bindings.js';
import { accessTo } from './imports.js';

type Member = Node & ESTree.MemberExpression;

// Bundlers inline these reads, and would not inline a call.
const INLINED = ['NODE_ENV', 'NEXT_PUBLIC_*', 'EXPO_PUBLIC_*', 'REACT_APP_*', 'VUE_APP_*', 'GATSBY_*'];

function matches(pattern: string, name: string): boolean {
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Whether the owner is plain `process.env`. An alias may be reassigned, and `process?.env` may be undefined. */
function isDirect({ object }: Member): boolean {
  const variables = unwrap(object);
  return variables.type === 'MemberExpression' && !variables.optional && unwrap(variables.object).type === 'Identifier';
}

/** `new process.env.A.b()` would construct `env.get`. */
function startsConstructor(node: Node): boolean {
  const { parent } = withWrappers(node);
  if (parent.type === 'NewExpression') return parent.callee === withWrappers(node);
  return parent.type === 'MemberExpression' && parent.object === withWrappers(node) && startsConstructor(parent);
}

/** TypeScript narrows `process.env.A` after a test of it, and does not narrow a call. */
function mayBeNarrowed(read: VariableRead, all: readonly VariableRead[], filename: string): boolean {
  return /\.[cm]?tsx?$/.test(filename) && all.some((other) => other !== read && other.name === read.name);
}

function argumentOf(member: Member, name: string | undefined, sourceCode: SourceCode): string {
  if (!member.computed) return `'${name}'`;
  const text = sourceCode.getText(member.property);
  // Indexing turns any key into a string.
  return name === undefined && member.property.type !== 'TemplateLiteral'
    ? `String(${member.property.type === 'SequenceExpression' ? `(${text})` : text})`
    : text;
}

function helperCall(
  env: string,
  argument: string,
  { type, fallback, negated }: Conversion,
  sourceCode: SourceCode,
): string {
  const given = typeof fallback === 'object' ? sourceCode.getText(fallback) : fallback;
  return `${negated ? '!' : ''}${env}.${type}(${argument}${given === undefined ? '' : `, { default: ${given} }`})`;
}

function fixesFor(
  context: Rule.RuleContext,
  read: VariableRead,
  all: readonly VariableRead[],
  findBinding: FindBinding,
): Pick<Rule.ReportDescriptorOptions, 'fix' | 'suggest'> {
  const { sourceCode } = context;
  const { node, name } = read;
  if (node.type !== 'MemberExpression' || !isDirect(node) || startsConstructor(node)) return {};
  const argument = argumentOf(node, name, sourceCode);
  const replacing =
    (target: Node, exported: string, call: (local: string) => string): Rule.ReportFixer =>
    (fixer) => {
      if (sourceCode.getCommentsInside(target).length > 0) return null;
      const access = accessTo(context, node, exported, findBinding);
      return [...access.edits(fixer), fixer.replaceText(target, call(access.name))];
    };

  const suggest: Rule.SuggestionReportDescriptor[] = [];
  const conversion = conversionOf(node);
  if (conversion) {
    const fix = replacing(conversion.node, 'env', (env) => helperCall(env, argument, conversion, sourceCode));
    suggest.push({ messageId: 'useHelper', data: { helper: conversion.type }, fix });
  }
  if (name !== undefined && isSecretName(name)) {
    const fallback =
      conversion?.type === 'string' && typeof conversion.fallback === 'object' ? conversion.fallback : undefined;
    const rest = fallback ? `, ${sourceCode.getText(fallback)}` : '';
    const fix = replacing(
      fallback ? conversion!.node : node,
      'secrets',
      (secrets) => `${secrets}.fetch(${argument}${rest})`,
    );
    suggest.push({ messageId: 'useSecrets', data: { name }, fix });
  }
  const useGet = replacing(node, 'env', (env) => `${env}.get(${argument})`);
  // A computed name may be that of a method of `process.env`, which env.get does not return.
  const isSafe = name !== undefined && !mayBeNarrowed(read, all, context.filename);
  return isSafe ? { fix: useGet, suggest } : { suggest: [...suggest, { messageId: 'useGet', fix: useGet }] };
}

export const preferEnvish: Rule.RuleModule = {
  meta: {
    type: 'suggestion',
    docs: { description: 'Read environment variables through envish, not from process.env', recommended: true },
    fixable: 'code',
    hasSuggestions: true,
    schema: [
      {
        type: 'object',
        properties: { allow: { type: 'array', items: { type: 'string' } } },
        additionalProperties: false,
      },
    ],
    messages: {
      directRead: 'Read {{name}} through envish, not from process.env.',
      useGet: 'Use env.get().',
      useHelper: 'Use env.{{helper}}(), which also checks the text.',
      useSecrets: 'Use secrets.fetch(), which also reads {{name}}_FILE, and throws when there is no value or default.',
    },
  },
  create(context) {
    const { allow = INLINED } = (context.options[0] ?? {}) as { allow?: string[] };
    const ignored = [...allow, ...INSTALLED_NAMES];
    const isFlagged = ({ via, name }: VariableRead): boolean =>
      via === 'process.env' && (name === undefined || !ignored.some((pattern) => matches(pattern, name)));
    const findBinding = bindingFinder(context.sourceCode);
    const reads: VariableRead[] = [];
    return {
      [READ_NODE_TYPES.join(', ')](node: Rule.Node) {
        reads.push(...variableReadsAt(node as Node, findBinding).filter(isFlagged));
      },
      'Program:exit'() {
        for (const read of reads) {
          const data = { name: read.name ?? 'this variable' };
          context.report({
            node: read.node,
            messageId: 'directRead',
            data,
            ...fixesFor(context, read, reads, findBinding),
          });
        }
      },
    };
  },
};
