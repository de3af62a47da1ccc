// Looks at each place in a file that could read a variable.
import type * as ESTree from 'estree';
import { isRead, keyOf, type Node, propertiesOf, READING_NODES, readsAt } from '../../source-analysis/index.js';
import { factsAround } from '../facts/around.js';
import { mergeFacts } from '../facts/facts.js';
import { fillingOf, type Identifier, isCall } from '../syntax/tree.js';
import { firstUsesOf } from '../syntax/uses.js';
import { valuesGivenTo } from './names.js';
import type { OpenProject } from './project.js';
import type { Search } from './search.js';
import { visitSetting } from './shapes.js';
import { isSite, isVariableLike, isWorthTracing } from './sieve.js';
import { nameOf } from './tables.js';
import { type Frame, literal, type Operand, operandOf, valuesOf } from './values.js';
import { visitCall } from './visit-call.js';
import { visitKey } from './visit-key.js';

/** What bundlers put on `import.meta.env` themselves. */
const BUNDLER_CONSTANTS = /^(?:MODE|DEV|PROD|SSR|BASE_URL|SITE|ASSETS_PREFIX)$/;

/** Plain reads, as the ESLint rule sees them. False if the node has none, or has a name to be worked out. */
function visitPlain(node: Node, frame: Frame, { findings }: Search): boolean {
  const reads = readsAt(node, frame.source.findBinding);
  for (const { name, via, type, secret, node: read } of reads) {
    const at = { node: read, frame };
    if (name === undefined && (via === 'envish' || isCall(node))) findings.addGap(at);
    else if (name === undefined) return false;
    else if (via !== 'import.meta.env' || !BUNDLER_CONSTANTS.test(name))
      findings.addRead(name, at, mergeFacts(factsAround(name, at), { type, secret }));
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
  const uses = firstUsesOf(node.local as Identifier, frame.source).map((use) =>
    factsAround(name, { node: use, frame }),
  );
  findings.addRead(name, { node, frame }, mergeFacts({ need: 'assumed' }, ...uses));
}

export function visit(node: Node, frame: Frame, search: Search): void {
  const keysOf = (keyed: ESTree.MemberExpression | ESTree.Property, key: ESTree.Node): Operand =>
    keyOf(keyed) === undefined ? operandOf(key, frame) : () => [literal(keyOf(keyed))];
  if (isCall(node)) {
    if (isWorthTracing(node, frame)) visitCall(node, frame, search);
  } else if (node.type === 'MemberExpression') {
    const isBundlers = BUNDLER_CONSTANTS.test(keyOf(node) ?? '') && readsAt(node, frame.source.findBinding).length > 0;
    if ((isRead(node) || fillingOf(node)) && !isBundlers)
      visitKey(valuesOf(node.object, frame), keysOf(node, node.property), { node, frame }, search);
  } else if (node.type === 'BinaryExpression') {
    visitKey(valuesOf(node.right, frame), operandOf(node.left, frame), { node, frame }, search);
  } else if (node.type === 'ObjectPattern') {
    for (const property of propertiesOf(node).filter(
      (each) => keyOf(each) === undefined || isVariableLike(keyOf(each)),
    ))
      visitKey(valuesGivenTo(node, frame), keysOf(property, property.key), { node: property, frame }, search);
  } else if (node.type === 'Property') {
    if (!frame.call) visitSetting(node, frame, search);
  } else if (node.type === 'ImportSpecifier' || node.type === 'ExportSpecifier') {
    visitImport(node, frame, search);
  }
}

export function visitFile(frame: Frame, project: OpenProject, search: Search): void {
  for (const node of frame.source.nodes) {
    const [mayBePlain, mayBeTraced] = [READING_NODES.includes(node.type), isSite(node)];
    if (!mayBePlain && !mayBeTraced) continue;
    const isDone = project.withinLimit(() => {
      if (!(mayBePlain && visitPlain(node, frame, search)) && mayBeTraced) visit(node, frame, search);
    });
    if (!isDone) search.findings.addGap({ node, frame }, 'the code is too involved to follow');
  }
}
