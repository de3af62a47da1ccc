import { isUtf8 } from 'node:buffer';
import { type FilePlace, locationOf, NameIndex, quote } from '../../internal.js';
import type { Budget } from '../budget.js';
import { NEWLINE_PROBLEM, type Note, Notes, placeOf, refusal, warning } from '../notes.js';
import type { Layer } from '../target.js';
import { REFUSED, type Value } from '../values.js';
import { at, entriesAt, type Node, textAt } from '../yaml/nodes.js';
import { notString, repeatedKey, stringValue } from './fields.js';
import { type Manifest, Namespaced } from './manifests.js';
import { readMade } from './operators.js';

export type StoreKind = 'ConfigMap' | 'Secret';

/** A ConfigMap or a Secret, or the Secret that an operator will make. */
export interface Store {
  readonly values: Layer;
  /** Why it may have other keys than these. */
  readonly open?: string;
  /** They concern every container that uses it. */
  readonly notes: readonly Note[];
}

function decode(node: Node, where: string): Value | Note {
  const place = placeOf(node);
  const encoded = stringValue(node).text?.replace(/[\r\n]/g, '') ?? '';
  if (encoded.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(encoded)) {
    return refusal(place, `is not base64${where}, which Kubernetes refuses`, 'Plain text goes in stringData');
  }
  const bytes = Buffer.from(encoded, 'base64');
  const text = bytes.toString();
  const nul = warning(place, 'holds a NUL byte, which no variable can', 'Encode it from UTF-8, not UTF-16');
  if (text.includes('\0')) return { text, place, notes: [nul] };
  const binary = warning(place, 'is not UTF-8 text, once its base64 is decoded', 'Plain text goes in stringData');
  if (!isUtf8(bytes)) return { text, place, notes: [binary] };
  const newline = warning(place, NEWLINE_PROBLEM, 'Encode it with printf %s or echo -n, not echo');
  return { text, place, notes: text !== '' && text.indexOf('\n') === text.length - 1 ? [newline] : [] };
}

function encrypted(entry: Node): Value | undefined {
  return entry.text?.startsWith('ENC[AES256_GCM,')
    ? { unknown: 'SOPS has encrypted it', place: placeOf(entry) }
    : undefined;
}

function readWritten({ node, kind, name }: Manifest, notes: Notes): Layer {
  const values = new Map<string, Value>();
  const [secret, where] = [kind === 'Secret', ` in ${kind} ${quote(name)}`];
  for (const field of secret ? ['data', 'stringData'] : ['data']) {
    const map = at(node, field);
    if (map && !map.entries) notes.add(refusal(map, `has ${field} that is not a map, which Kubernetes refuses`));
    repeatedKey(map, `has ${field}`).forEach((note) => notes.add(note));
    for (const [key, entry] of entriesAt(map)) {
      if (!/^[\w.-]+$/.test(key)) {
        notes.add(refusal(entry, `has a key${where} that Kubernetes refuses`, 'Use letters, digits, -, _ and .'));
        continue;
      }
      const read =
        notString(entry, where) ??
        encrypted(entry) ??
        (secret && field === 'data' ? decode(entry, where) : stringValue(entry));
      const value = 'problem' in read ? { ...REFUSED, notes: [{ ...read, variable: key }] } : { ...read, secret };
      notes.addRefusals(value.notes);
      values.set(key, { ...value, notes: [...(value.notes ?? []), ...repeatedKey(entry, `is set${where}`)] });
    }
  }
  return values;
}

/** The ConfigMaps and Secrets in the files. Each is read when a container first uses it. */
export class Stores {
  readonly #manifests = new Namespaced<Manifest[]>();
  readonly #read = new Map<Manifest[], Store>();
  readonly #prefixed = new Map<Layer, Map<string, Layer>>();
  readonly #indexes = new WeakMap<Layer | Set<string>, NameIndex>();

  readonly #names = { ConfigMap: new Set<string>(), Secret: new Set<string>() };

  constructor(readonly budget: Budget) {}

  add(manifest: Manifest): void {
    const { node, kind, group, name, namespace } = manifest;
    const isMade = kind === 'ExternalSecret' || kind === 'SealedSecret';
    if (!isMade && (group !== '' || (kind !== 'ConfigMap' && kind !== 'Secret'))) return;
    const storeKind = kind === 'ConfigMap' ? kind : 'Secret';
    const storeName = (isMade && textAt(node, 'spec', 'target', 'name')) || name;
    const key = `${storeKind}/${storeName}`;
    this.#names[storeKind].add(storeName);
    const all = this.#manifests.set(key, namespace, []) ?? [];
    all.push(manifest);
    this.#manifests.set(key, namespace, all);
  }

  get(kind: StoreKind, name: string, namespace: string | undefined): Store | undefined {
    const [manifests, rival] = this.#manifests.find(`${kind}/${name}`, namespace);
    if (rival) return { values: new Map(), notes: [], open: `several namespaces have a ${kind} ${quote(name)}` };
    if (manifests && !this.#read.has(manifests)) this.#read.set(manifests, Stores.#combine(manifests, kind));
    return manifests && this.#read.get(manifests);
  }

  namespaceOf(kind: StoreKind, name: string): string | undefined {
    return this.#manifests.namespaceOf(`${kind}/${name}`);
  }

  /** One copy serves all the containers that ask for the same prefix. */
  prefixed(values: Layer, prefix: string, place: FilePlace): Layer {
    const copies = this.#prefixed.get(values) ?? new Map([['', values]]);
    if (!copies.has(prefix)) this.budget.spend(values.size, place);
    const copy = copies.get(prefix) ?? new Map([...values].map(([key, value]) => [prefix + key, value]));
    this.#prefixed.set(values, copies.set(prefix, copy));
    return copy;
  }

  /** One that the files do hold, and whose name is one slip from this. */
  likelyMeant(kind: StoreKind, name: string, namespace: string | undefined): string | undefined {
    const near = this.nearMissOf(name, this.#names[kind]);
    const [found] = near === undefined ? [] : this.#manifests.find(`${kind}/${near}`, namespace);
    return found && near;
  }

  nearMissOf(key: string, values: Layer | Set<string>): string | undefined {
    const index = this.#indexes.get(values) ?? new NameIndex(values.keys());
    this.#indexes.set(values, index);
    return index.nearMissOf(key);
  }

  /** Of two that are written out the later counts, as with `kubectl apply`. Operators add their keys to it. */
  static #combine(manifests: readonly Manifest[], kind: StoreKind): Store {
    const notes = new Notes();
    const [last, earlier] = manifests.filter((manifest) => manifest.kind === kind).reverse();
    if (last && earlier) {
      const problem = `defines ${kind} ${quote(last.name)} again, after ${locationOf(earlier.node)}`;
      notes.add(warning(last.node, problem, 'The later one was checked'));
    }
    const made = manifests.filter((manifest) => manifest.kind !== kind).map(readMade);
    const values = new Map([...(last ? readWritten(last, notes) : []), ...made.flatMap((store) => [...store.values])]);
    const isToken = textAt(last?.node, 'type') === 'kubernetes.io/service-account-token';
    const open = isToken ? 'Kubernetes fills its Secret' : made.find((store) => store.open)?.open;
    return { values, open, notes: notes.toArray() };
  }
}
