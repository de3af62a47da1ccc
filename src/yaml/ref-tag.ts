import { isSecretName } from '../secrecy/secrecy.js';
import { isPlainObject } from '../support/objects.js';
import { didYouMean } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import { type TagResolver, type Resolved, secretIf } from './tag-resolver.js';
import type { TreeNode } from './tree.js';

function pathOf(node: TreeNode, resolver: TagResolver): string[] {
  const steps = node.kind === 'list' ? node.items : [node];
  const failUsage = (): never => resolver.failMalformed(node, 'has a wrong !ref: it takes a key, or a list of keys');
  return steps.length === 0
    ? failUsage()
    : steps.map((step) => (step.kind === 'scalar' && (step === node || !step.tag) ? step.text : failUsage()));
}

/** `!ref [a, b]`: the value at that path under the root. Only what lies on the path is resolved. */
export function refTag(node: TreeNode, resolver: TagResolver): Resolved {
  const path = pathOf(node, resolver);
  function failMissing(key: string, keys: Iterable<string>): never {
    const advice = key.includes('.') ? ' Write a path as a list: !ref [a, b].' : didYouMean(key, keys);
    return resolver.failMalformed(
      node,
      `has a !ref to ${quote(path.join('.'))}, which is not under the root.${advice}`,
    );
  }

  let target = resolver.root;
  const rest = [...path];
  for (let key = rest[0]; key !== undefined && !target.tag && target.kind !== 'scalar'; key = rest[0]) {
    if (target.kind === 'map') target = target.entries.get(key) ?? failMissing(key, target.entries.keys());
    else target = (/^\d+$/.test(key) ? target.items[Number(key)] : undefined) ?? failMissing(key, []);
    rest.shift();
  }

  // The rest of the path leads into what a tag made, such as the JSON of a variable.
  const result = resolver.resolve(target);
  if (result.failed) return result;
  const value = rest.reduce((outer, key) => {
    const found =
      (Array.isArray(outer) || isPlainObject(outer)) && Object.prototype.propertyIsEnumerable.call(outer, key);
    return found ? (outer as Record<string, unknown>)[key] : failMissing(key, []);
  }, result.value);
  const secret = path.some(isSecretName) || (rest.length > 0 && result.containsSecret);
  return resolver.countExpansion(node, secretIf(secret, { ...result, value }));
}
