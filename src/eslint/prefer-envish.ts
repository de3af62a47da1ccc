import type { Rule, SourceCode } from 'eslint';
import type * as ESTree from 'estree';
import { INSTALLED_NAMES, isSecretName } from '../internal.js';
import {
  type FindBinding,
  inner,
  type Node,
  outer,
  type Read,
  READING_NODES,
  readsAt,
  type Usage,
  usageOf,
} from '../source-analysis/index.js';
import { bindingFinder } from './bindings.js';
import { accessTo } from './imports.js';

type Member = Node & ESTree.MemberExpression;

// Bundlers inline these reads, and would not inline a call.
const INLINED = ['NODE_ENV', 'NEXT_PUBLIC_*', 'EXPO_PUBLIC_*', 'REACT_APP_*', 'VUE_APP_*', 'GATSBY_*'];

function matches(pattern: string, name: string): boolean {
  return pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern;
}

/** Plain `process.env`. An alias may be something else at run time, and `process?.env` may be nothing. */
function isDirect({ object }: Member): boolean {
  const variables = inner(object);
  return variables.type === 'MemberExpression' && !variables.optional && inner(variables.object).type === 'Identifier';
}

/** `new process.env.A.b()` would construct `env.get`. */
function startsConstructor(node: Node): boolean {
  const { parent } = outer(node);
  if (parent.type === 'NewExpression') return parent.callee === outer(node);
  return parent.type === 'MemberExpression' && parent.object === outer(node) && startsConstructor(parent);
}

/** TypeScript narrows `process.env.A` after a test of it, and does not narrow a call. */
function mayBeNarrowed(read: Read, all: readonly Read[], filename: string): boolean {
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

function helperCall(env: string, argument: string, { type, fallback, negated }: Usage, sourceCode: SourceCode): string {
  const given = typeof fallback === 'object' ? sourceCode.getText(fallback) : fallback;
  return `${negated ? '!' : ''}${env}.${type}(${argument}${given === undefined ? '' : `, { default: ${given} }`})`;
}

function remediesFor(
  context: Rule.RuleContext,
  read: Read,
  all: readonly Read[],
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
  const usage = usageOf(node);
  if (usage) {
    const fix = replacing(usage.node, 'env', (env) => helperCall(env, argument, usage, sourceCode));
    suggest.push({ messageId: 'useHelper', data: { helper: usage.type }, fix });
  }
  if (name !== undefined && isSecretName(name)) {
    const fallback = usage?.type === 'string' && typeof usage.fallback === 'object' ? usage.fallback : undefined;
    const rest = fallback ? `, ${sourceCode.getText(fallback)}` : '';
    const fix = replacing(
      fallback ? usage!.node : node,
      'secrets',
      (secrets) => `${secrets}.fetch(${argument}${rest})`,
    );
    suggest.push({ messageId: 'useSecrets', data: { name }, fix });
  }
  const useGet = replacing(node, 'env', (env) => `${env}.get(${argument})`);
  // A computed name may be a helper's or a method's, which env.get does not give.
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
    const isFlagged = ({ via, name }: Read): boolean =>
      via === 'process.env' && (name === undefined || !ignored.some((pattern) => matches(pattern, name)));
    const findBinding = bindingFinder(context.sourceCode);
    const reads: Read[] = [];
    return {
      [READING_NODES.join(', ')](node: Rule.Node) {
        reads.push(...readsAt(node as Node, findBinding).filter(isFlagged));
      },
      'Program:exit'() {
        for (const read of reads) {
          const data = { name: read.name ?? 'this variable' };
          context.report({
            node: read.node,
            messageId: 'directRead',
            data,
            ...remediesFor(context, read, reads, findBinding),
          });
        }
      },
    };
  },
};
