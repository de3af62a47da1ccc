import { relative } from 'node:path';
import { parse, type ParserPlugin } from '@babel/parser';
import { describeLimit, exceeds, fileFailure } from '../../internal.js';
import type { Node } from '../../source-analysis/index.js';
import { COMPONENT_FILE } from './embedded-code.js';
import { linkNodes } from './nodes.js';
import { type Scopes, scopesOf } from './scopes.js';

export interface ParsedSource extends Scopes {
  /** The code that was parsed. A node's `start` and `end` count in it. */
  readonly code: string;
  /** Every node, the program first. */
  readonly nodes: readonly Node[];
}

/** A tree can take 300 times the memory of its code. */
const MAX_CODE_BYTES = 4 * 1024 * 1024;

const PLUGINS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'explicitResourceManagement',
  'exportDefaultFrom',
  'sourcePhaseImports',
];

/** The sets of plugins to try in turn. Legacy and standard decorators each reject some of the other's syntax. */
function pluginSetsFor(file: string): ParserPlugin[][] {
  const [plain, withJsx]: [ParserPlugin[], ParserPlugin[]] = [['typescript'], ['typescript', 'jsx']];
  const forScripts: ParserPlugin[] = /\.[cm]?ts$/.test(file)
    ? plain
    : file.endsWith('.tsx')
      ? withJsx
      : ['jsx', 'flow'];
  const languages = COMPONENT_FILE.test(file) ? [plain, withJsx] : [forScripts];
  return languages.flatMap((language): ParserPlugin[][] => [
    [...language, 'decorators-legacy'],
    [...language, 'decorators'],
  ]);
}

function parseProgram(code: string, [dialect = [], ...others]: ParserPlugin[][]): Node {
  try {
    return parse(code, {
      sourceType: 'unambiguous',
      allowAwaitOutsideFunction: true,
      errorRecovery: true,
      attachComment: false,
      createImportExpressions: true,
      allowReturnOutsideFunction: true,
      allowUndeclaredExports: true,
      plugins: [...PLUGINS, ...dialect],
    }).program as unknown as Node;
  } catch (error) {
    if (others.length === 0) throw error;
    return parseProgram(code, others);
  }
}

/** Throws the parser's error when the text is not JavaScript or TypeScript. */
export function parseSource(code: string, file: string): ParsedSource {
  if (exceeds(code, MAX_CODE_BYTES))
    fileFailure(relative('.', file))('file-too-large', `is larger than ${describeLimit(MAX_CODE_BYTES)}`);
  const nodes = linkNodes(parseProgram(code, pluginSetsFor(file)));
  return { code, nodes, ...scopesOf(nodes) };
}
