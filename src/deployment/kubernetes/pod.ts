import { posix } from 'node:path';
import type { Budget } from '../budget.js';
import type { Note } from '../notes.js';
import { isAtOrBelow } from '../target.js';
import { at, itemsAt, type Node, textAt } from '../yaml/nodes.js';
import type { Links } from './links.js';
import type { Manifest } from './manifests.js';
import type { Stores } from './stores.js';

export interface Pod {
  readonly manifest: Manifest;
  readonly spec: Node;
  /** They concern each of its containers. */
  readonly notes: readonly Note[];
  readonly volumes: ReadonlyMap<string | undefined, Node>;
  readonly stores: Stores;
  readonly links: Links;
  readonly budget: Budget;
}

function mayHold(volume: Node | undefined, file: string, { stores, manifest }: Pod): boolean {
  const [secret, configMap] = [at(volume, 'secret'), at(volume, 'configMap')];
  const items = itemsAt(secret ?? configMap, 'items');
  if (items.length > 0) return items.some((item) => textAt(item, 'path') === file);
  const name = textAt(secret, 'secretName') ?? textAt(configMap, 'name');
  const store = name === undefined ? undefined : stores.get(secret ? 'Secret' : 'ConfigMap', name, manifest.namespace);
  return !store || store.open !== undefined || store.values.has(file);
}

/** Whether one of a container's volumes may put a file at a path. */
export function mayMount(container: Node, pod: Pod, path: string): boolean {
  return itemsAt(container, 'volumeMounts').some((mount) => {
    const mountPath = textAt(mount, 'mountPath');
    if (mountPath === undefined || !isAtOrBelow(path, mountPath)) return false;
    const volume = pod.volumes.get(textAt(mount, 'name'));
    return at(mount, 'subPath') !== undefined || mayHold(volume, posix.relative(mountPath, path), pod);
  });
}
