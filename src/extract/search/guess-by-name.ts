// Where tracing ends, as at a dependency or an injected service, reads are guessed from the names in the code.
import { keyOf, type Node, withWrappers } from '../../source-analysis/index.js';
import { inferFromContext, inferFromCalleeName } from '../inference/context.js';
import { wordsOf } from '../inference/uses.js';
import { mergeSpecs, withBuiltInDefault } from '../inference/inferred-spec.js';
import { type Call, lastNameOf } from '../syntax/nodes.js';
import type { Search } from './search.js';
import { isPublicName } from '../well-known-names.js';
import { isVariableLike } from './node-prefilter.js';
import {
  type NodeInFrame,
  type Frame,
  literalIn,
  ofKind,
  type LazyValues,
  type StaticValue,
} from '../interpreter/values.js';

const ENV_WORD = /^(?:(?:GET)?ENV|ENVVAR|ENVIRONMENT)$/;
const READING_WORD = /^(?:GET|GETENV|READ|REQUIRED?|ASSERT|OPTIONAL|VAR|VARIABLE)$/;
const GETTER =
  /^(?:GET|READ|FETCH|HAS|REQUIRED?|OPTIONAL|STR|STRING|INT|INTEGER|NUM|NUMBER|FLOAT|BOOL\w*|ARRAY|LIST|JSON|URL)$/;
// Cypress has variables of its own, and yargs takes a prefix.
const OTHER_WORD = /^(?:(?:UN|RE)?SET|STUB|MOCK|DELETE|REMOVE|ADD|PUT|WRITE|UPDATE|SAVE|CYPRESS|YARGS)$/;
const TEXT_MEMBER = /^(?:split|trim\w*|to\w+|replace\w*|startsWith|endsWith|includes|slice|length)$/;

function namesAVariable(name: string, { callee }: Call, isTraced: boolean, { knownNames }: Search): boolean {
  const own = wordsOf(lastNameOf(callee));
  const owner = callee.type === 'MemberExpression' ? wordsOf(lastNameOf(callee.object)) : [];
  const has = (pattern: RegExp): boolean => [...owner, ...own].some((word) => pattern.test(word));
  const isGetter = own.some((word) => ENV_WORD.test(word)) || GETTER.test(own[0] ?? '') || owner.length === 0;
  if (!isGetter || has(OTHER_WORD) || name.endsWith('_')) return false;
  // A single word, as in `isEnv('PROD')`, may be a value and not a name.
  const isLikely = name.includes('_') || knownNames.inEnvFiles.has(name);
  // "Environment" often means a deployment stage, as in `hasEnvironmentAccess('NAME')`.
  if (has(/^ENVIRONMENT$/)) return isLikely && has(READING_WORD);
  if (has(ENV_WORD)) return isLikely || has(READING_WORD);
  if (isTraced || !has(/^(?:CONFIG\w*|N?CONF|CFG)$/)) return false;
  return knownNames.inEnvFiles.has(name) || (own[0] === 'GET' && (isLikely || owner.includes('SERVICE')));
}

/** `getEnv('NAME')` or `config.get('NAME')`, in which no read was found. `isTraced`: the function itself is known. */
export function guessFromCallName(
  site: { readonly node: Call; readonly frame: Frame },
  [first, second]: readonly LazyValues[],
  isTraced: boolean,
  search: Search,
): void {
  for (const { value: name, at } of ofKind('literal', first?.())) {
    if (!isVariableLike(name) || !namesAVariable(name, site.node, isTraced, search)) continue;
    const fallback = literalIn(second) === undefined ? {} : withBuiltInDefault(second);
    const inferred = mergeSpecs(inferFromContext(name, site), inferFromCalleeName(site.node.callee), fallback);
    search.record({ name, origin: at, site, inferred });
  }
}

function isUsedAsObject(node: Node): boolean {
  const { parent } = withWrappers(node);
  return (
    parent.type === 'MemberExpression' && parent.object === withWrappers(node) && !TEXT_MEMBER.test(keyOf(parent) ?? '')
  );
}

function ownerNameOf(node: Node): string {
  if (node.type === 'MemberExpression') return lastNameOf(node.object);
  const declarator = node.parent.parent;
  return declarator.type === 'VariableDeclarator' && declarator.init ? lastNameOf(declarator.init) : '';
}

/** `owner.NAME` with an untraced owner counts as a read if NAME is known to be a variable. */
export function guessFromOwnerName(
  site: NodeInFrame,
  owners: readonly StaticValue[],
  { findings, knownNames }: Search,
): void {
  const { node, frame } = site;
  const name = node.type === 'MemberExpression' || node.type === 'Property' ? keyOf(node) : undefined;
  if (name === undefined) return;
  const owner = ownerNameOf(node);
  const isEnv = /^env$/i.test(owner) && !isUsedAsObject(node) && !knownNames.workerBindings.has(name);
  const isListed = knownNames.inEnvFiles.has(name);
  // `Provider.GITHUB` is more likely an enum's member.
  const isKnown = /env|conf/i.test(owner)
    ? isListed || isPublicName(name) || (isEnv && knownNames.isInWorker(frame.file))
    : isListed && name.includes('_') && !/^[A-Z]/.test(owner);
  const id = `${owner}:${frame.file}`;
  if (isKnown) {
    findings.addRead(name, site, inferFromContext(name, site));
    findings.markOwnerOfVariable(id);
  } else if (isEnv) {
    // Many objects are named `env`. One that a package exports is reported, and another only if it has a known variable.
    const isImported = ofKind('library', owners).some(({ module }) => module !== '');
    const reason = `${name} is taken from an env that could not be traced`;
    if (isImported || owners.every(({ kind }) => kind === 'unknown'))
      findings.addUnresolved(site, { reason, name, owner: isImported ? undefined : id });
  }
}
