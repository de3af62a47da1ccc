import type { Container, Deployment } from '../container.js';
import { ExpansionBudget } from '../env-value.js';
import { Findings, placeOf } from '../findings.js';
import { itemsAt, nodeAt, textAt } from '../yaml/nodes.js';
import { type Pod, resolveContainerEnv } from './container-env.js';
import { DataObjects } from './data-objects.js';
import { readInputs } from './inputs.js';
import { type Manifest, readManifests, templatesByLine } from './manifests.js';
import { ServiceLinks } from './service-links.js';
import { refuseTemplate } from './templates.js';
import { checkPodFields, repeatedKeyWarning } from './validation.js';

// Workloads are found by the path to their pod's spec, not by kind, so that an Argo Rollout or a Knative Service counts as a Deployment does.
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

function containersOf(manifest: Manifest, shared: Pick<Pod, 'dataObjects' | 'links' | 'budget'>): Container[] {
  const { node, kind, name, namespace } = manifest;
  const path = (CORE_SPECS.get(kind) ?? POD_SPECS).find((keys) => nodeAt(node, ...keys));
  if (!path) return [];
  const [spec, podFindings] = [nodeAt(node, ...path)!, new Findings()];
  podFindings.addAll(checkPodFields(manifest, path));
  const findings = podFindings.toArray();
  const isIndexedJob = textAt(node, ...path.slice(0, -2), 'completionMode') === 'Indexed';
  const volumes = new Map(itemsAt(spec, 'volumes').map((volume) => [textAt(volume, 'name'), volume]));
  return [...itemsAt(spec, 'initContainers'), ...itemsAt(spec, 'containers')].map((container) => {
    const [own = name, image] = [textAt(container, 'name'), textAt(container, 'image')];
    if (own.includes('{{') || image?.includes('{{')) refuseTemplate(container);
    return {
      name: [...(namespace ? [namespace] : []), kind, name, own].join('/'),
      place: placeOf(container),
      image,
      resolveEnv: () => resolveContainerEnv(container, { manifest, spec, isIndexedJob, findings, volumes, ...shared }),
    };
  });
}

/** Every container in the files. */
export async function readKubernetes(paths: readonly string[]): Promise<Deployment> {
  const [findings, links, budget] = [new Findings(), new ServiceLinks(), new ExpansionBudget()];
  const dataObjects = new DataObjects(budget);
  const templates = new Map<string | undefined, (string | undefined)[]>();
  const containers: Container[] = [];
  for await (const [file, text] of readInputs(paths, (issue) => findings.add(issue))) {
    templates.set(file, templatesByLine(text));
    for (const manifest of readManifests(text, file)) {
      for (const key of MAIN_KEYS) findings.addAll(repeatedKeyWarning(manifest.node.entries?.get(key), `has ${key}`));
      dataObjects.add(manifest);
      links.add(manifest);
      for (const target of containersOf(manifest, { dataObjects, links, budget })) containers.push(target);
    }
  }
  return {
    containers,
    findings: findings.toArray(),
    templateOf: ({ file, line = 0 }) => templates.get(file)?.[line - 1],
  };
}
