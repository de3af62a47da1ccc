// Visits each node of a file that could read a variable.
import type * as ESTree from 'estree';
import {
  isRead,
  keyOf,
  type Node,
  propertiesOf,
  READ_NODE_TYPES,
  variableReadsAt,
} from '../../source-analysis/index.js';
import { inferFromContext } from '../inference/context.js';
import { mergeSpecs, withBuiltInDefault } from '../inference/inferred-spec.js';
import { assignedFallback, type Identifier, isCall } from '../syntax/nodes.js';
import { referencesTo } from '../syntax/references.js';
import { valuesGivenTo } from '../interpreter/identifiers.js';
import type { Interpreter } from '../interpreter/interpreter.js';
import type { Search } from './search.js';
import { guessFromSettingObject } from './guess-by-shape.js';
import type { SearchPlan } from './file-prefilter.js';
import { isAtOffset, isCandidateNode, isVariableLike, isWorthTracing } from './node-prefilter.js';
import { nameOf } from '../interpreter/objects.js';
import { type Frame, literal, type LazyValues, lazyValuesOf, valuesOf } from '../interpreter/values.js';
import { visitCall } from './visit-call.js';
import { visitKey } from './visit-key.js';

/** What bundlers put on `import.meta.env` themselves. */
const BUNDLER_CONSTANTS = /^(?:MODE|DEV|PROD|SSR|BASE_URL|SITE|ASSETS_PREFIX)$/;

/** Plain reads, as the ESLint rule sees them. False if the node has none, or has a name to be worked out. */
function visitPlain(node: Node, frame: Frame, { findings }: Search): boolean {
  const reads = variableReadsAt(node, frame.source.findBinding);
  for (const { name, via, type, secret, fallback, node: read } of reads) {
    const at = { node: read, frame };
    if (name === undefined && (via === 'envish' || isCall(node))) findings.addUnresolved(at);
    else if (name === undefined) return false;
    else if (via !== 'import.meta.env' || !BUNDLER_CONSTANTS.test(name))
      findings.addRead(
        name,
        at,
        mergeSpecs(
          inferFromContext(name, at),
          { type, secret },
          withBuiltInDefault(fallback && lazyValuesOf(fallback, frame)),
        ),
      );
  }
  return reads.length > 0;
}

/** SvelteKit and Astro have modules whose exports are the variables. */
function visitImport(
  node: Node & (ESTree.ImportSpecifier | ESTree.ExportSpecifier),
  frame: Frame,
  { findings }: Search,
): void {
  const specifier = (node.parent as ESTree.ImportDeclaration).source?.value;
  const name = nameOf(node.type === 'ImportSpecifier' ? node.imported : node.local);
  if (!/^(?:\$env\/static|astro:env)\//.test(String(specifier)) || name === 'getSecret') return;
  const uses = referencesTo(node.local as Identifier, frame.source).map((use) =>
    inferFromContext(name, { node: use, frame }),
  );
  findings.addRead(name, { node, frame }, mergeSpecs({ requirement: 'assumed' }, ...uses));
}

export function visit(node: Node, frame: Frame, search: Search): void {
  const keysOf = (keyed: ESTree.MemberExpression | ESTree.Property, key: ESTree.Node): LazyValues =>
    keyOf(keyed) === undefined ? lazyValuesOf(key, frame) : () => [literal(keyOf(keyed))];
  if (isCall(node)) {
    if (isWorthTracing(node, frame)) visitCall(node, frame, search);
  } else if (node.type === 'MemberExpression') {
    const isBundlers =
      BUNDLER_CONSTANTS.test(keyOf(node) ?? '') && variableReadsAt(node, frame.source.findBinding).length > 0;
    if ((isRead(node) || assignedFallback(node)) && !isBundlers)
      visitKey(valuesOf(node.object, frame), keysOf(node, node.property), { node, frame }, search);
  } else if (node.type === 'BinaryExpression') {
    visitKey(valuesOf(node.right, frame), lazyValuesOf(node.left, frame), { node, frame }, search);
  } else if (node.type === 'ObjectPattern') {
    for (const property of propertiesOf(node).filter(
      (each) => keyOf(each) === undefined || isVariableLike(keyOf(each)),
    ))
      visitKey(valuesGivenTo(node, frame), keysOf(property, property.key), { node: property, frame }, search);
  } else if (node.type === 'Property') {
    if (!frame.call) guessFromSettingObject(node, frame, search);
  } else if (node.type === 'ImportSpecifier' || node.type === 'ExportSpecifier') {
    visitImport(node, frame, search);
  }
}

export function visitFile(
  frame: Frame,
  { offsets, touchesEnvironment }: SearchPlan,
  interpreter: Interpreter,
  search: Search,
): void {
  for (const node of frame.source.nodes) {
    const [mayBePlain, mayBeTraced] = [READ_NODE_TYPES.includes(node.type), isCandidateNode(node)];
    if ((!mayBePlain && !mayBeTraced) || (offsets && !isAtOffset(node, offsets))) continue;
    const isDone = interpreter.withinBudget(() => {
      if (!(mayBePlain && visitPlain(node, frame, search)) && mayBeTraced) visit(node, frame, search);
    });
    if (!isDone && touchesEnvironment)
      search.findings.addUnresolved({ node, frame }, { reason: 'the code is too involved to follow' });
  }
}
