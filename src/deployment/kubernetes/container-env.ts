import { posix } from 'node:path';
import { quote } from '../../internal.js';
import { type ContainerEnv, isAtOrBelow, setByCommand } from '../container.js';
import { type EnvValue, type ExpansionBudget, type Layer, type Lookup, lookUpIn, REFUSED } from '../env-value.js';
import { type Finding, Findings, placeOf, refusal, warning } from '../findings.js';
import { itemsAt, nodeAt, textAt, type YamlNode } from '../yaml/nodes.js';
import { booleanOf } from '../yaml/scalars.js';
import type { DataKind, DataObject, DataObjects } from './data-objects.js';
import { expandReferences } from './expand-references.js';
import type { Manifest } from './manifests.js';
import type { ServiceLinks } from './service-links.js';
import {
  checkContainerFields,
  checkEnvFromItem,
  checkEnvItem,
  checkEnvName,
  listAt,
  stringValue,
  UNSEEN_SOURCES,
} from './validation.js';

export interface Pod {
  readonly manifest: Manifest;
  readonly spec: YamlNode;
  readonly isIndexedJob: boolean;
  /** The findings that concern each of its containers. */
  readonly findings: readonly Finding[];
  readonly volumes: ReadonlyMap<string | undefined, YamlNode>;
  readonly dataObjects: DataObjects;
  readonly links: ServiceLinks;
  readonly budget: ExpansionBudget;
}

function mayHold(volume: YamlNode | undefined, file: string, { dataObjects, manifest }: Pod): boolean {
  const [secret, configMap] = [nodeAt(volume, 'secret'), nodeAt(volume, 'configMap')];
  const items = itemsAt(secret ?? configMap, 'items');
  if (items.length > 0) return items.some((item) => textAt(item, 'path') === file);
  const name = textAt(secret, 'secretName') ?? textAt(configMap, 'name');
  const object =
    name === undefined ? undefined : dataObjects.get(secret ? 'Secret' : 'ConfigMap', name, manifest.namespace);
  return !object || object.unknownKeys !== undefined || object.values.has(file);
}

/** Whether one of a container's volumes may put a file at a path. */
function mayMount(container: YamlNode, pod: Pod, path: string): boolean {
  return itemsAt(container, 'volumeMounts').some((mount) => {
    const mountPath = textAt(mount, 'mountPath');
    if (mountPath === undefined || !isAtOrBelow(path, mountPath)) return false;
    const volume = pod.volumes.get(textAt(mount, 'name'));
    return nodeAt(mount, 'subPath') !== undefined || mayHold(volume, posix.relative(mountPath, path), pod);
  });
}

const JOB_INDEX = 'JOB_COMPLETION_INDEX';
const KNATIVE = ['PORT', 'K_SERVICE', 'K_REVISION', 'K_CONFIGURATION'];

/** Works out a container's variables in the kubelet's order. */
class EnvResolver {
  readonly findings = new Findings();
  readonly layers: Layer[] = [];
  /** The sources that may set any name with their prefix. */
  readonly #unseenSources: { readonly prefix: string; readonly value: EnvValue }[] = [];
  readonly #hasServiceLinks: boolean;

  constructor(readonly pod: Pod) {
    this.#hasServiceLinks = booleanOf(textAt(pod.spec, 'enableServiceLinks')) ?? true;
  }

  readonly fallback: Lookup = (name) => {
    const { links, manifest } = this.pod;
    const link = links.get(name, manifest.namespace, this.#hasServiceLinks);
    const unseen = this.#unseenSources.findLast(({ prefix }) => name.startsWith(prefix));
    if (unseen) return { ...link, text: undefined, ...unseen.value };
    return manifest.group === 'serving.knative.dev' && KNATIVE.includes(name) ? { unknown: 'Knative sets it' } : link;
  };

  #dataObject(kind: DataKind, reference: YamlNode): DataObject & { label: string } {
    const name = textAt(reference, 'name') ?? '';
    const label = `${kind} ${quote(name)}`;
    const { dataObjects, manifest } = this.pod;
    const object = dataObjects.get(kind, name, manifest.namespace);
    this.findings.addAll(object?.findings);
    if (object) return { label, ...object };
    // No warning, since a cluster may well have both api-keys and app-keys.
    const near = dataObjects.similarName(kind, name, manifest.namespace);
    const elsewhere = dataObjects.namespaceOf(kind, name);
    const unknownKeys = elsewhere
      ? `the files have ${label} in the namespace ${quote(elsewhere)}, but not in ${quote(manifest.namespace ?? '')}`
      : `${label} is not in the files${near ? `, but ${quote(near)} is` : ''}`;
    return { label, values: new Map(), findings: [], unknownKeys };
  }

  addEnvFrom(item: YamlNode): void {
    const refused = checkEnvFromItem(item);
    if (refused) {
      // The variables that the item was meant to set must not be reported as missing too.
      this.#unseenSources.push({ prefix: '', value: REFUSED });
      return this.findings.add(refused);
    }
    const reference = (nodeAt(item, 'configMapRef') ?? nodeAt(item, 'secretRef'))!;
    const { values, unknownKeys } = this.#dataObject(nodeAt(item, 'configMapRef') ? 'ConfigMap' : 'Secret', reference);
    const prefix = textAt(item, 'prefix') ?? '';
    this.layers.push(this.pod.dataObjects.prefixed(values, prefix, item));
    if (unknownKeys) this.#unseenSources.push({ prefix, value: { unknown: unknownKeys } });
  }

  /** `undefined` when the entry is skipped. */
  #valueFrom(variable: string, source: YamlNode): EnvValue | undefined {
    const reference = nodeAt(source, 'configMapKeyRef') ?? nodeAt(source, 'secretKeyRef');
    const field = UNSEEN_SOURCES.find((key) => nodeAt(source, key));
    if (!reference) return { unknown: `it comes from a ${field}`, place: placeOf(source) };
    const { values, unknownKeys, label } = this.#dataObject(
      nodeAt(source, 'configMapKeyRef') ? 'ConfigMap' : 'Secret',
      reference,
    );
    const key = textAt(reference, 'key') ?? '';
    const value = values.get(key);
    if (value) return { ...value, builtFrom: [[key, undefined]] };
    if (unknownKeys) return { unknown: unknownKeys, place: placeOf(reference) };
    if (booleanOf(textAt(reference, 'optional'))) return undefined;
    const problem = `needs the key ${quote(key)}, which ${label} lacks, so the container cannot start`;
    const near = this.pod.dataObjects.nearMissOf(key, values);
    const hint = near && `Did you mean ${quote(near)}?`;
    this.findings.add({ ...refusal(nodeAt(reference, 'key') ?? reference, problem, hint), code: 'missing', variable });
    return REFUSED;
  }

  #entry(variable: string, item: YamlNode, declared: ReadonlySet<string | undefined>): EnvValue | undefined {
    const [node, source] = [nodeAt(item, 'value'), nodeAt(item, 'valueFrom')];
    const refused = checkEnvItem(item);
    if (refused) {
      this.findings.add({ ...refused, variable });
      return REFUSED;
    }
    if (source) return this.#valueFrom(variable, source);
    if (!node) return { text: '', place: placeOf(item) };
    const elsewhere: Lookup = (name) =>
      this.#hasServiceLinks && this.pod.links.mayBeForUnseenService(name)
        ? { unknown: 'the cluster may have its Service' }
        : undefined;
    const lookUp: Lookup = (name) => {
      this.pod.budget.spend(this.layers.length, node);
      return lookUpIn(this.layers, name) ?? this.fallback(name) ?? elsewhere(name);
    };
    const value = expandReferences(stringValue(node), placeOf(node), lookUp, (name) => declared.has(name));
    if (value.builtFrom) this.pod.budget.spendOn(value, node);
    return value;
  }

  addEnv(items: readonly YamlNode[]): void {
    const values = new Map<string, EnvValue>();
    const declared = new Set(items.map((item) => textAt(item, 'name')));
    this.layers.push(values);
    for (const item of items) {
      const [name = '', refused] = [textAt(item, 'name'), checkEnvName(item)];
      if (refused) {
        this.findings.add(refused);
        continue;
      }
      const value = this.#entry(name, item, declared);
      const builtOnEarlier = value?.builtFrom?.some(([part]) => part === name);
      if (value && values.has(name) && !builtOnEarlier) {
        this.findings.add({ ...warning(item, 'is set twice in env', 'The later value wins'), variable: name });
      }
      if (value) values.set(name, value);
    }
    // The Job controller adds it at the end of `env`, so no $(…) sees it.
    if (this.pod.isIndexedJob && !values.has(JOB_INDEX)) values.set(JOB_INDEX, { unknown: 'the Indexed Job sets it' });
  }
}

export function resolveContainerEnv(node: YamlNode, pod: Pod): ContainerEnv {
  const resolver = new EnvResolver(pod);
  const { layers, findings } = resolver;
  findings.addAll([...pod.findings, ...checkContainerFields(node, pod.manifest)]);
  for (const item of listAt(node, 'envFrom', findings)) resolver.addEnvFrom(item);
  resolver.addEnv(listAt(node, 'env', findings));
  const inCommand = setByCommand([...itemsAt(node, 'command'), ...itemsAt(node, 'args')].map(({ text }) => text));
  const fallback: Lookup = (name) => resolver.fallback(name) ?? inCommand(name);
  return { layers, fallback, findings: findings.toArray(), mayHaveFile: (path) => mayMount(node, pod, path) };
}
