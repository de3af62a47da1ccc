// Where tracing ends, as at a dependency or an injected service, the names in the code may still settle it.
import { keyOf, type Node, outer } from '../../source-analysis/index.js';
import { factsAround, factsOfCallee, wordsOf } from '../facts/around.js';
import { defaultingTo, mergeFacts } from '../facts/facts.js';
import { type Call, lastNameOf } from '../syntax/tree.js';
import type { Search } from './search.js';
import { isPublicName, isVariableLike } from './sieve.js';
import { type Expression, type Frame, literalIn, ofKind, type Operand } from './values.js';

const ENV_WORD = /^(?:(?:GET)?ENV|ENVVAR|ENVIRONMENT)$/;
const READING_WORD = /^(?:GET|GETENV|READ|REQUIRED?|ASSERT|OPTIONAL|VAR|VARIABLE)$/;
const GETTER =
  /^(?:GET|READ|FETCH|HAS|REQUIRED?|OPTIONAL|STR|STRING|INT|INTEGER|NUM|NUMBER|FLOAT|BOOL\w*|ARRAY|LIST|JSON|URL)$/;
// Cypress has variables of its own, and yargs takes a prefix.
const OTHER_WORD = /^(?:(?:UN|RE)?SET|STUB|MOCK|DELETE|REMOVE|ADD|PUT|WRITE|UPDATE|SAVE|CYPRESS|YARGS)$/;
const TEXT_MEMBER = /^(?:split|trim\w*|to\w+|replace\w*|startsWith|endsWith|includes|slice|length)$/;

function namesAVariable(name: string, { callee }: Call, isTraced: boolean, { hints }: Search): boolean {
  const own = wordsOf(lastNameOf(callee));
  const owner = callee.type === 'MemberExpression' ? wordsOf(lastNameOf(callee.object)) : [];
  const has = (pattern: RegExp): boolean => [...owner, ...own].some((word) => pattern.test(word));
  const isGetter = own.some((word) => ENV_WORD.test(word)) || GETTER.test(own[0] ?? '') || owner.length === 0;
  if (!isGetter || has(OTHER_WORD) || name.endsWith('_')) return false;
  // One word, as in `isEnv('PROD')`, is as likely a value.
  const isLikely = name.includes('_') || hints.listed.has(name);
  // An environment is as often a stage, to which `hasEnvironmentAccess('NAME')` refers.
  if (has(/^ENVIRONMENT$/)) return isLikely && has(READING_WORD);
  if (has(ENV_WORD)) return isLikely || has(READING_WORD);
  if (isTraced || !has(/^(?:CONFIG\w*|N?CONF|CFG)$/)) return false;
  return hints.listed.has(name) || (own[0] === 'GET' && (isLikely || owner.includes('SERVICE')));
}

/** `getEnv('NAME')` or `config.get('NAME')`, in which no read was found. `isTraced`: the function itself is known. */
export function visitUntracedCall(
  site: { readonly node: Call; readonly frame: Frame },
  [first, second]: readonly Operand[],
  isTraced: boolean,
  search: Search,
): void {
  for (const { value: name, at } of ofKind('literal', first?.())) {
    if (!isVariableLike(name) || !namesAVariable(name, site.node, isTraced, search)) continue;
    const fallback = literalIn(second) === undefined ? {} : defaultingTo(second);
    const facts = mergeFacts(factsAround(name, site), factsOfCallee(site.node.callee), fallback);
    search.record({ name, origin: at, site, facts });
  }
}

function isUsedAsObject(node: Node): boolean {
  const { parent } = outer(node);
  return parent.type === 'MemberExpression' && parent.object === outer(node) && !TEXT_MEMBER.test(keyOf(parent) ?? '');
}

function ownerNameOf(node: Node): string {
  if (node.type === 'MemberExpression') return lastNameOf(node.object);
  const declarator = node.parent.parent;
  return declarator.type === 'VariableDeclarator' && declarator.init ? lastNameOf(declarator.init) : '';
}

/** Of an owner that could not be traced, a key that is known to be a variable is one. `env.OTHER` may be. */
export function visitUntracedKey(site: Expression, { findings, hints }: Search): void {
  const { node, frame } = site;
  const name = node.type === 'MemberExpression' || node.type === 'Property' ? keyOf(node) : undefined;
  if (name === undefined) return;
  const owner = ownerNameOf(node);
  const isEnv = /^env$/i.test(owner) && !isUsedAsObject(node) && !hints.bindings.has(name);
  const isListed = hints.listed.has(name);
  // `Provider.GITHUB` is more likely an enum's member.
  const isKnown = /env|conf/i.test(owner)
    ? isListed || isPublicName(name) || (isEnv && hints.isInWorker(frame.file))
    : isListed && name.includes('_') && !/^[A-Z]/.test(owner);
  if (isKnown) findings.addRead(name, site, factsAround(name, site));
  else if (isEnv) findings.addGap(site, `${name} is taken from an env that could not be traced`, name);
}
