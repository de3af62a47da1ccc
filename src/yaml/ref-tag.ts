import { isSecretName } from '../secrecy/secrecy.js';
import { isPlainObject } from '../support/objects.js';
import { didYouMean } from '../support/suggest.js';
import { quote } from '../support/wording.js';
import type { Resolution, Result } from './resolution.js';
import type { Node } from './tree.js';

function pathOf(node: Node, resolution: Resolution): string[] {
  const steps = node.kind === 'list' ? node.items : [node];
  const misused = (): never => resolution.refuse(node, 'has a wrong !ref: it takes a key, or a list of keys');
  return steps.length === 0
    ? misused()
    : steps.map((step) => (step.kind === 'scalar' && (step === node || !step.tag) ? step.text : misused()));
}

/** `!ref [a, b]`: the value at that path under the root. Only what lies on the path is resolved. */
export function refTag(node: Node, resolution: Resolution): Result {
  const path = pathOf(node, resolution);
  function missing(key: string, keys: Iterable<string>): never {
    const advice = key.includes('.') ? ' Write a path as a list: !ref [a, b].' : didYouMean(key, keys);
    return resolution.refuse(node, `has a !ref to ${quote(path.join('.'))}, which is not under the root.${advice}`);
  }

  let target = resolution.root;
  const rest = [...path];
  for (let key = rest[0]; key !== undefined && !target.tag && target.kind !== 'scalar'; key = rest[0]) {
    if (target.kind === 'map') target = target.entries.get(key) ?? missing(key, target.entries.keys());
    else target = (/^\d+$/.test(key) ? target.items[Number(key)] : undefined) ?? missing(key, []);
    rest.shift();
  }

  // The rest of the path leads into what a tag made, such as the JSON of a variable.
  const result = resolution.resolve(target);
  if (result.failed) return result;
  const value = rest.reduce((outer, key) => {
    const found =
      (Array.isArray(outer) || isPlainObject(outer)) && Object.prototype.propertyIsEnumerable.call(outer, key);
    return found ? (outer as Record<string, unknown>)[key] : missing(key, []);
  }, result.value);
  const secret = result.secret || path.some(isSecretName) || (rest.length > 0 && result.tainted);
  return resolution.spend(node, { ...result, value, secret, tainted: secret || result.tainted });
}
