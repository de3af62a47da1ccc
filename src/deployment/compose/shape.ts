// What Compose refuses in the shape of the keys that bear on variables. The rest of its schema is not checked.
import { nearest } from '../../internal.js';
import { type Notes, refusal } from '../notes.js';
import { at, entriesAt, failAt, isNull, type Node } from '../yaml/nodes.js';

const VARIABLE_KEYS = ['environment', 'env_file'];

function checkService(service: Node, notes: Notes): void {
  if (!service.entries && !isNull(service)) failAt(service, 'has a service that is not a map, which Compose refuses');
  for (const [key, node] of service.entries ?? []) {
    if (node.tag === '!reset' || VARIABLE_KEYS.includes(key)) continue;
    if (key === 'profiles' && !node.items && !isNull(node)) {
      notes.add(refusal(node, 'has profiles that are not a list, which Compose refuses'));
    }
    const meant = key.startsWith('x-')
      ? undefined
      : (nearest(key, VARIABLE_KEYS) ?? (/^envs?$/.test(key) && 'environment'));
    if (meant) notes.add(refusal(node, 'has a key that Compose refuses', `Did you mean "${meant}"?`));
  }
}

export function checkShape(root: Node, notes: Notes): void {
  const [services, include] = [root.entries?.get('services'), at(root, 'include')];
  if (services && !services.entries && services.tag !== '!reset') {
    failAt(services, 'has services that are not a map, which Compose refuses');
  }
  if (include && !include.items && include.tag !== '!reset') {
    failAt(include, 'has an include that is not a list, which Compose refuses');
  }
  for (const service of entriesAt(root, 'services').values())
    if (service.tag !== '!reset') checkService(service, notes);
}
