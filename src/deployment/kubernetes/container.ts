import { quote } from '../../internal.js';
import { Notes, placeOf, refusal, warning } from '../notes.js';
import { type Container, type Layer, lookUpIn } from '../target.js';
import { type Lookup, REFUSED, type Value } from '../values.js';
import { at, type Node, textAt } from '../yaml/nodes.js';
import { booleanOf } from '../yaml/scalars.js';
import { expand } from './expand.js';
import { listAt, stringValue, UNSEEN_SOURCES, wrongEntry, wrongEnvFrom, wrongName } from './fields.js';
import { mayMount, type Pod } from './pod.js';
import { containerSlips } from './settings.js';
import type { Store, StoreKind } from './stores.js';

const KNATIVE = ['PORT', 'K_SERVICE', 'K_REVISION', 'K_CONFIGURATION'];

/** Works out a container's variables in the kubelet's order. */
class Resolution {
  readonly notes = new Notes();
  readonly layers: Layer[] = [];
  /** The sources that may set any name with their prefix. */
  readonly #open: { readonly prefix: string; readonly unknown: string }[] = [];
  readonly #linked: boolean;

  constructor(readonly pod: Pod) {
    this.#linked = booleanOf(textAt(pod.spec, 'enableServiceLinks')) ?? true;
  }

  readonly fallback: Lookup = (name) => {
    const { links, manifest } = this.pod;
    const link = links.get(name, manifest.namespace, this.#linked);
    const open = this.#open.findLast(({ prefix }) => name.startsWith(prefix));
    if (open) return { ...link, text: undefined, unknown: open.unknown };
    return manifest.group === 'serving.knative.dev' && KNATIVE.includes(name) ? { unknown: 'Knative sets it' } : link;
  };

  #store(kind: StoreKind, reference: Node): Store & { label: string } {
    const name = textAt(reference, 'name') ?? '';
    const label = `${kind} ${quote(name)}`;
    const { stores, manifest } = this.pod;
    const store = stores.get(kind, name, manifest.namespace);
    store?.notes.forEach((note) => this.notes.add(note));
    if (store) return { label, ...store };
    // No warning, since a cluster may well have both api-keys and app-keys.
    const near = stores.likelyMeant(kind, name, manifest.namespace);
    const elsewhere = stores.namespaceOf(kind, name);
    const open = elsewhere
      ? `the files have ${label} in the namespace ${quote(elsewhere)}, but not in ${quote(manifest.namespace ?? '')}`
      : `${label} is not in the files${near ? `, but ${quote(near)} is` : ''}`;
    return { label, values: new Map(), notes: [], open };
  }

  addEnvFrom(item: Node): void {
    const wrong = wrongEnvFrom(item);
    if (wrong) {
      // What it was meant to set is not missing as well.
      this.#open.push({ prefix: '', ...REFUSED });
      return this.notes.add(wrong);
    }
    const reference = (at(item, 'configMapRef') ?? at(item, 'secretRef'))!;
    const { values, open } = this.#store(at(item, 'configMapRef') ? 'ConfigMap' : 'Secret', reference);
    const prefix = textAt(item, 'prefix') ?? '';
    this.layers.push(this.pod.stores.prefixed(values, prefix, item));
    if (open) this.#open.push({ prefix, unknown: open });
  }

  /** `undefined` when the entry is skipped. */
  #valueFrom(variable: string, source: Node): Value | undefined {
    const reference = at(source, 'configMapKeyRef') ?? at(source, 'secretKeyRef');
    const field = UNSEEN_SOURCES.find((key) => at(source, key));
    if (!reference) return { unknown: `it comes from a ${field}`, place: placeOf(source) };
    const { values, open, label } = this.#store(at(source, 'configMapKeyRef') ? 'ConfigMap' : 'Secret', reference);
    const key = textAt(reference, 'key') ?? '';
    const value = values.get(key);
    if (value) return { ...value, parts: [[key, undefined]] };
    if (open) return { unknown: open, place: placeOf(reference) };
    if (booleanOf(textAt(reference, 'optional'))) return undefined;
    const problem = `needs the key ${quote(key)}, which ${label} lacks, so the container cannot start`;
    const near = this.pod.stores.nearMissOf(key, values);
    const hint = near && `Did you mean ${quote(near)}?`;
    this.notes.add({ ...refusal(at(reference, 'key') ?? reference, problem, hint), code: 'missing', variable });
    return REFUSED;
  }

  #entry(variable: string, item: Node, declared: ReadonlySet<string | undefined>): Value | undefined {
    const [node, source] = [at(item, 'value'), at(item, 'valueFrom')];
    const wrong = wrongEntry(item);
    if (wrong) {
      this.notes.add({ ...wrong, variable });
      return REFUSED;
    }
    if (source) return this.#valueFrom(variable, source);
    if (!node) return { text: '', place: placeOf(item) };
    const elsewhere: Lookup = (name) =>
      this.#linked && this.pod.links.mayBeElsewhere(name) ? { unknown: 'the cluster may have its Service' } : undefined;
    const lookUp: Lookup = (name) => {
      this.pod.budget.spend(this.layers.length, node);
      return lookUpIn(this.layers, name) ?? this.fallback(name) ?? elsewhere(name);
    };
    const value = expand(stringValue(node), placeOf(node), lookUp, (name) => declared.has(name));
    if (value.parts) this.pod.budget.spendOn(value, node);
    return value;
  }

  addEnv(items: readonly Node[]): void {
    const values = new Map<string, Value>();
    const declared = new Set(items.map((item) => textAt(item, 'name')));
    this.layers.push(values);
    for (const item of items) {
      const [name = '', wrong] = [textAt(item, 'name'), wrongName(item)];
      if (wrong) {
        this.notes.add(wrong);
        continue;
      }
      const value = this.#entry(name, item, declared);
      const builtOnEarlier = value?.parts?.some(([part]) => part === name);
      if (value && values.has(name) && !builtOnEarlier) {
        this.notes.add({ ...warning(item, 'is set twice in env', 'The later value wins'), variable: name });
      }
      if (value) values.set(name, value);
    }
  }
}

export function containerOf(node: Node, pod: Pod): Container {
  const resolution = new Resolution(pod);
  const { layers, fallback, notes } = resolution;
  for (const note of [...pod.notes, ...containerSlips(node, pod.manifest)]) notes.add(note);
  for (const item of listAt(node, 'envFrom', notes)) resolution.addEnvFrom(item);
  resolution.addEnv(listAt(node, 'env', notes));
  return { layers, fallback, notes: notes.toArray(), mounts: (path) => mayMount(node, pod, path) };
}
