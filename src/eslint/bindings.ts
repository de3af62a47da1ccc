import type { Scope, SourceCode } from 'eslint';
import type * as ESTree from 'estree';
import { bindingAt, type FindBinding, type Node } from '../source-analysis/index.js';

export function variableAt(sourceCode: SourceCode, node: ESTree.Node, name: string): Scope.Variable | undefined {
  for (let scope: Scope.Scope | null = sourceCode.getScope(node); scope; scope = scope.upper) {
    const variable = scope.set.get(name);
    if (variable) return variable;
  }
  return undefined;
}

export function bindingFinder(sourceCode: SourceCode): FindBinding {
  return (identifier) => {
    const variable = variableAt(sourceCode, identifier, identifier.name);
    const [definition] = variable?.defs ?? [];
    if (!variable || !definition) return undefined;
    // `declare const process: …` declares the global.
    if ((definition.parent as { declare?: boolean } | null)?.declare) return undefined;
    const reassigned = variable.references.some((reference) => reference.isWrite() && !reference.init);
    return reassigned ? {} : bindingAt(definition.name as Node);
  };
}
