import type { Rule, Scope, SourceCode } from 'eslint';
import type * as ESTree from 'estree';
import { type FindBinding, qualifiedNameOf, type Node, staticText } from '../source-analysis/index.js';
import { variableAt } from './bindings.js';
import { usesRequire } from './module-format.js';

/** How code at some place reaches an export of envish, and the edit that makes it so. */
export interface Access {
  readonly name: string;
  edits(fixer: Rule.RuleFixer): Rule.Fix[];
}

function isTypeOnly(node: unknown): boolean {
  return (node as { importKind?: string } | null | undefined)?.importKind === 'type';
}

/** Whether a variable is initialized at a node. An import is hoisted, but a `require` is not. */
function isReadyAt({ defs: [definition] }: Scope.Variable, node: ESTree.Node): boolean {
  if (!definition || isTypeOnly(definition.node) || isTypeOnly(definition.parent)) return false;
  return definition.type === 'ImportBinding' || definition.name.range![1] <= node.range![0];
}

function findExisting(
  sourceCode: SourceCode,
  node: ESTree.Node,
  exported: string,
  findBinding: FindBinding,
): string | undefined {
  for (let scope: Scope.Scope | null = sourceCode.getScope(node); scope; scope = scope.upper) {
    for (const variable of scope.variables) {
      const [identifier] = variable.identifiers;
      if (!identifier || !isReadyAt(variable, node) || variableAt(sourceCode, node, variable.name) !== variable)
        continue;
      const qualifiedName = qualifiedNameOf(identifier as Node, findBinding);
      if (qualifiedName === `envish.${exported}`) return variable.name;
      if (qualifiedName === 'envish') return `${variable.name}.${exported}`;
    }
  }
  return undefined;
}

/** A name that nothing in the file declares or uses, so it is the same and unshadowed everywhere. */
function freeName(sourceCode: SourceCode, exported: string): string {
  const taken = new Set(
    sourceCode.scopeManager.scopes.flatMap((scope) => [
      ...scope.set.keys(),
      ...scope.through.map(({ identifier }) => identifier.name),
    ]),
  );
  const prefixed = `envish${exported.charAt(0).toUpperCase()}${exported.slice(1)}`;
  let name = taken.has(exported) ? prefixed : exported;
  for (let suffix = 2; taken.has(name); suffix++) name = `${prefixed}${suffix}`;
  return name;
}

function addImport(context: Rule.RuleContext, fixer: Rule.RuleFixer, exported: string, name: string): Rule.Fix {
  const { sourceCode } = context;
  const { body } = sourceCode.ast;
  const commonjs = usesRequire(context);
  const specifier = name === exported ? name : `${exported}${commonjs ? ':' : ' as'} ${name}`;
  const existing = body.find(
    (node) => node.type === 'ImportDeclaration' && staticText(node.source) === 'envish' && !isTypeOnly(node),
  );
  const last = (existing as ESTree.ImportDeclaration | undefined)?.specifiers.findLast(
    ({ type }) => type === 'ImportSpecifier',
  );
  if (last) return fixer.insertTextAfter(last, `, ${specifier}`);

  const statement = commonjs ? `const { ${specifier} } = require('envish');` : `import { ${specifier} } from 'envish';`;
  const directive = body.findLast((node) => 'directive' in node && node.directive);
  if (directive) return fixer.insertTextAfter(directive, `\n${statement}`);
  // Below a shebang and file-wide pragmas, but above a comment that belongs to the first statement.
  let anchor: ESTree.Node | ESTree.Comment = body[0]!;
  for (const comment of sourceCode.getCommentsBefore(body[0]!).reverse()) {
    const isFileWide = comment.range![0] === 0 && sourceCode.text.startsWith('#!');
    const isPragma =
      /@(?:ts-check|ts-nocheck|flow|jsx|jest-environment|vitest-environment)|<reference|eslint(?!-disable-next)/.test(
        comment.value,
      );
    if (isFileWide || isPragma || comment.loc!.end.line < anchor.loc!.start.line - 1) break;
    anchor = comment;
  }
  return fixer.insertTextBeforeRange(anchor.range!, `${statement}\n`);
}

export function accessTo(
  context: Rule.RuleContext,
  node: ESTree.Node,
  exported: string,
  findBinding: FindBinding,
): Access {
  const existing = findExisting(context.sourceCode, node, exported, findBinding);
  if (existing) return { name: existing, edits: () => [] };
  const name = freeName(context.sourceCode, exported);
  return { name, edits: (fixer) => [addImport(context, fixer, exported, name)] };
}
