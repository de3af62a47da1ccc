import { Budget } from '../budget.js';
import { Notes, placeOf } from '../notes.js';
import type { Deployment, Target } from '../target.js';
import { at, itemsAt, textAt } from '../yaml/nodes.js';
import { containerOf } from './container.js';
import { repeatedKey } from './fields.js';
import { readInputs } from './inputs.js';
import { Links } from './links.js';
import { type Manifest, readManifests, templatesByLine } from './manifests.js';
import type { Pod } from './pod.js';
import { podSlips } from './settings.js';
import { Stores } from './stores.js';
import { refuseTemplate } from './unrendered.js';

// By shape, so that an Argo Rollout or a Knative Service counts as a Deployment does.
const POD_SPECS = [
  ['spec', 'template', 'spec'],
  ['spec', 'jobTemplate', 'spec', 'template', 'spec'],
  ['spec', 'jobTargetRef', 'template', 'spec'],
];
const CORE_SPECS = new Map([
  ['Pod', [['spec']]],
  ['PodTemplate', [['template', 'spec']]],
]);
const MAIN_KEYS = ['kind', 'metadata', 'spec', 'template'];

function targetsOf(manifest: Manifest, shared: Pick<Pod, 'stores' | 'links' | 'budget'>): Target[] {
  const { node, kind, name, namespace } = manifest;
  const path = (CORE_SPECS.get(kind) ?? POD_SPECS).find((keys) => at(node, ...keys));
  if (!path) return [];
  const [spec, slips] = [at(node, ...path)!, new Notes()];
  podSlips(manifest, path).forEach((note) => slips.add(note));
  const notes = slips.toArray();
  const volumes = new Map(itemsAt(spec, 'volumes').map((volume) => [textAt(volume, 'name'), volume]));
  return [...itemsAt(spec, 'initContainers'), ...itemsAt(spec, 'containers')].map((container) => {
    const [own = name, image] = [textAt(container, 'name'), textAt(container, 'image')];
    if (own.includes('{{') || image?.includes('{{')) refuseTemplate(container);
    return {
      name: [...(namespace ? [namespace] : []), kind, name, own].join('/'),
      place: placeOf(container),
      image,
      resolve: () => containerOf(container, { manifest, spec, notes, volumes, ...shared }),
    };
  });
}

/** Every container in the files. */
export async function readKubernetes(paths: readonly string[]): Promise<Deployment> {
  const [notes, links, budget] = [new Notes(), new Links(), new Budget()];
  const stores = new Stores(budget);
  const templates = new Map<string | undefined, (string | undefined)[]>();
  const targets: Target[] = [];
  for await (const [file, text] of readInputs(paths, (issue) => notes.add(issue))) {
    templates.set(file, templatesByLine(text));
    for (const manifest of readManifests(text, file)) {
      for (const key of MAIN_KEYS)
        repeatedKey(manifest.node.entries?.get(key), `has ${key}`).forEach((note) => notes.add(note));
      stores.add(manifest);
      links.add(manifest);
      for (const target of targetsOf(manifest, { stores, links, budget })) targets.push(target);
    }
  }
  return { targets, notes: notes.toArray(), templateOf: ({ file, line = 0 }) => templates.get(file)?.[line - 1] };
}
