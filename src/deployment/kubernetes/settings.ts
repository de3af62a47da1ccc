// Slips around `env` and `envFrom` that change which variables a container gets.
import { type Note, refusal } from '../notes.js';
import { at, entriesAt, type Node } from '../yaml/nodes.js';
import { notBoolean, repeatedKey } from './fields.js';
import type { Manifest } from './manifests.js';

type Level = 'container' | 'pod' | 'workload';

// Any other resource may have a field of its own by one of these names.
const KNOWN_GROUPS = ['', 'apps', 'batch', 'argoproj.io', 'keda.sh', 'serving.knative.dev'];
const LIKE_ENV = /^(?:envs?|environments?|env[_-]?(?:from|form|vars?|files?))$/i;
const LIKE_LINKS = /^enable[_-]?service[_-]?links?$/i;
const SOURCES = ['configMapRef', 'secretRef', 'valueFrom'];

function hintFor(key: string, level: Level): string | undefined {
  if (LIKE_LINKS.test(key)) {
    return level === 'pod' && key === 'enableServiceLinks' ? undefined : 'Write enableServiceLinks beside containers';
  }
  if (SOURCES.includes(key)) return 'Check its indentation';
  if (!LIKE_ENV.test(key) || (level === 'container' && (key === 'env' || key === 'envFrom'))) return undefined;
  return 'Write env or envFrom, in a container';
}

function misplacedIn(node: Node, level: Level): Note[] {
  return [...entriesAt(node)].flatMap(([key, value]) => {
    const hint = hintFor(key, level);
    return hint ? refusal(value, `has ${key} on the ${level}, which Kubernetes refuses or drops`, hint) : [];
  });
}

function isKnown({ group }: Manifest): boolean {
  return KNOWN_GROUPS.includes(group);
}

/** `path` leads from the manifest to the pod's spec. */
export function podSlips(manifest: Manifest, path: readonly string[]): Note[] {
  const spec = at(manifest.node, ...path)!;
  const above = path.map((_, index) => at(manifest.node, ...path.slice(0, index))!);
  const misplaced = [...above.flatMap((node) => misplacedIn(node, 'workload')), ...misplacedIn(spec, 'pod')];
  return [
    ...(isKnown(manifest) ? misplaced : []),
    ...[notBoolean(spec, 'enableServiceLinks') ?? []].flat(),
    ...['containers', 'initContainers'].flatMap((key) => repeatedKey(spec.entries?.get(key), `has ${key}`)),
  ];
}

export function containerSlips(container: Node, manifest: Manifest): Note[] {
  return [
    ...(isKnown(manifest) ? misplacedIn(container, 'container') : []),
    ...repeatedKey(at(container, 'name'), 'has name', 'Start each container with a dash'),
  ];
}
