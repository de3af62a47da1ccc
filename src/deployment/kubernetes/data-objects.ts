import { isUtf8 } from 'node:buffer';
import { ciphertextFormat, type FilePlace, locationOf, NameIndex, oneOf, quote } from '../../internal.js';
import { type EnvValue, type ExpansionBudget, type Layer, REFUSED } from '../env-value.js';
import { type Finding, Findings, placeOf, refusal, warning } from '../findings.js';
import { entriesAt, isNull, itemsAt, nodeAt, textAt, type YamlNode } from '../yaml/nodes.js';
import { DATA_KEY } from './formats.js';
import { type Manifest, Namespaced } from './manifests.js';
import { checkString, repeatedKeyWarning, stringValue } from './validation.js';

export type DataKind = 'ConfigMap' | 'Secret';

/** A ConfigMap or a Secret, or the Secret that an operator will make. */
export interface DataObject {
  readonly values: Layer;
  /** Why it may have other keys than these. */
  readonly unknownKeys?: string;
  /** The findings that concern every container that uses it. */
  readonly findings: readonly Finding[];
}

const LIKE_DATA = /^(?:(?:string|binary)?[_-]?data|spec)$/i;

function decodeBase64(node: YamlNode, where: string): EnvValue | Finding {
  const place = placeOf(node);
  const encoded = stringValue(node).text?.replace(/[\r\n]/g, '') ?? '';
  if (encoded.length % 4 !== 0 || !/^[A-Za-z\d+/]*={0,2}$/.test(encoded)) {
    return refusal(place, `is not base64${where}, which Kubernetes refuses`, 'Plain text goes in stringData');
  }
  const bytes = Buffer.from(encoded, 'base64');
  const text = bytes.toString();
  const nul = warning(place, 'holds a NUL byte, which no variable can', 'Encode it from UTF-8, not UTF-16');
  if (text.includes('\0')) return { text, place, findings: [nul] };
  const binary = warning(place, 'is not UTF-8 text, once its base64 is decoded', 'Plain text goes in stringData');
  if (!isUtf8(bytes)) return { text, place, findings: [binary] };
  const hint = 'Encode it with printf %s or echo -n, not echo';
  const newline = { ...warning(place, 'ends in a newline, once its base64 is decoded', hint), isFinalNewline: true };
  return { text, place, findings: text !== '' && text.indexOf('\n') === text.length - 1 ? [newline] : [] };
}

function sopsValue(entry: YamlNode): EnvValue | undefined {
  return ciphertextFormat(entry.text ?? '') === 'sops'
    ? { unknown: 'SOPS has encrypted it', place: placeOf(entry) }
    : undefined;
}

function readEntry(key: string, entry: YamlNode, where: string, isBase64: boolean): EnvValue {
  const read =
    checkString(entry, where) ?? sopsValue(entry) ?? (isBase64 ? decodeBase64(entry, where) : stringValue(entry));
  const value = 'problem' in read ? { ...REFUSED, findings: [{ ...read, variable: key }] } : read;
  return { ...value, findings: [...(value.findings ?? []), ...repeatedKeyWarning(entry, `is set${where}`)] };
}

function readData({ node, kind, name }: Manifest, findings: Findings): Layer {
  const values = new Map<string, EnvValue>();
  const [secret, where] = [kind === 'Secret', ` in ${kind} ${quote(name)}`];
  const fields = secret ? ['data', 'stringData'] : ['data'];
  for (const [field, map] of entriesAt(node)) {
    if (fields.includes(field) || (field === 'binaryData' && !secret) || !LIKE_DATA.test(field)) continue;
    findings.add(refusal(map, `has ${field}${where}, which Kubernetes refuses or drops`, `Write ${oneOf(fields)}`));
    for (const key of entriesAt(map).keys()) values.set(key, REFUSED);
  }
  for (const field of fields) {
    const map = nodeAt(node, field);
    if (map && !map.entries) findings.add(refusal(map, `has ${field} that is not a map, which Kubernetes refuses`));
    findings.addAll(repeatedKeyWarning(map, `has ${field}`));
    for (const [key, entry] of entriesAt(map)) {
      if (entry.writtenKey !== undefined) {
        const problem = `has a key with no quotes${where}, which Kubernetes turns into ${quote(key)}`;
        findings.add(warning(entry, problem, `Write ${quote(entry.writtenKey)}, in quotes`));
      }
      if (!DATA_KEY.accepts(key)) {
        findings.add(refusal(entry, `has a key${where} that Kubernetes refuses`, `Use ${DATA_KEY.description}`));
      } else if (isNull(entry)) {
        const problem = `has no value${where}, so kubectl apply drops it`;
        findings.add({ ...warning(entry, problem, 'Write "" for an empty value'), variable: key });
      } else {
        const value = readEntry(key, entry, where, secret && field === 'data');
        findings.addRefusals(value.findings);
        values.set(key, { ...value, secret });
      }
    }
  }
  for (const [key, entry] of secret ? [] : entriesAt(node, 'binaryData')) {
    if (values.has(key)) findings.add(refusal(entry, `has a key${where} that data has too, which Kubernetes refuses`));
  }
  return values;
}

/** The ConfigMaps and Secrets in the files. Each is read when a container first uses it. */
export class DataObjects {
  readonly #manifests = new Namespaced<Manifest[]>();
  readonly #read = new Map<Manifest[], DataObject>();
  readonly #prefixed = new Map<Layer, Map<string, Layer>>();
  readonly #indexes = new WeakMap<Layer | Set<string>, NameIndex>();

  readonly #names = { ConfigMap: new Set<string>(), Secret: new Set<string>() };

  constructor(readonly budget: ExpansionBudget) {}

  add(manifest: Manifest): void {
    const { node, kind, group, name, namespace } = manifest;
    const isForOperator = kind === 'ExternalSecret' || kind === 'SealedSecret';
    if (!isForOperator && (group !== '' || (kind !== 'ConfigMap' && kind !== 'Secret'))) return;
    const dataKind = kind === 'ConfigMap' ? kind : 'Secret';
    const dataName = (isForOperator && textAt(node, 'spec', 'target', 'name')) || name;
    const key = `${dataKind}/${dataName}`;
    this.#names[dataKind].add(dataName);
    const all = this.#manifests.set(key, namespace, []) ?? [];
    all.push(manifest);
    this.#manifests.set(key, namespace, all);
  }

  get(kind: DataKind, name: string, namespace: string | undefined): DataObject | undefined {
    const [manifests, another] = this.#manifests.find(`${kind}/${name}`, namespace);
    if (another)
      return { values: new Map(), findings: [], unknownKeys: `several namespaces have a ${kind} ${quote(name)}` };
    if (manifests && !this.#read.has(manifests)) this.#read.set(manifests, DataObjects.#combine(manifests, kind));
    return manifests && this.#read.get(manifests);
  }

  namespaceOf(kind: DataKind, name: string): string | undefined {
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

  /** The name of an object in the files that this name may be a misspelling of. */
  similarName(kind: DataKind, name: string, namespace: string | undefined): string | undefined {
    const near = this.nearMissOf(name, this.#names[kind]);
    const [found] = near === undefined ? [] : this.#manifests.find(`${kind}/${near}`, namespace);
    return found && near;
  }

  nearMissOf(key: string, values: Layer | Set<string>): string | undefined {
    const index = this.#indexes.get(values) ?? new NameIndex(values.keys());
    this.#indexes.set(values, index);
    return index.nearMissOf(key);
  }

  /** If an object is defined twice the later one counts, as with `kubectl apply`. Operators add their keys to it. */
  static #combine(manifests: readonly Manifest[], kind: DataKind): DataObject {
    const findings = new Findings();
    const [last, earlier] = manifests.filter((manifest) => manifest.kind === kind).reverse();
    if (last && earlier) {
      const problem = `defines ${kind} ${quote(last.name)} again, after ${locationOf(earlier.node)}`;
      findings.add(warning(last.node, problem, 'The later one was checked'));
    }
    const fromOperators = manifests.filter((manifest) => manifest.kind !== kind).map(readOperatorSecret);
    const values = new Map([
      ...(last ? readData(last, findings) : []),
      ...fromOperators.flatMap((each) => [...each.values]),
    ]);
    const isToken = textAt(last?.node, 'type') === 'kubernetes.io/service-account-token';
    const unknownKeys = isToken
      ? 'Kubernetes fills its Secret'
      : fromOperators.find((each) => each.unknownKeys)?.unknownKeys;
    return { values, unknownKeys, findings: findings.toArray() };
  }
}

function keysOfExternalSecret(spec: YamlNode | undefined): { keys: string[]; mayHaveMore: boolean } {
  const template = nodeAt(spec, 'target', 'template');
  const templated = [...entriesAt(template, 'data').keys()];
  const unseen = itemsAt(template, 'templateFrom').length > 0;
  const replaces = (unseen || templated.length > 0) && textAt(template, 'mergePolicy') !== 'Merge';
  const fetched = itemsAt(spec, 'data').flatMap((item) => textAt(item, 'secretKey') ?? []);
  // It adds to a Secret that something else makes.
  const shared = ['Merge', 'None'].includes(textAt(spec, 'target', 'creationPolicy') ?? '');
  const mayHaveMore = shared || unseen || (!replaces && itemsAt(spec, 'dataFrom').length > 0);
  return { keys: replaces ? templated : [...fetched, ...templated], mayHaveMore };
}

/** The keys that an ExternalSecret or a SealedSecret gives its Secret, and why there may be more. */
function readOperatorSecret({ node, kind, name }: Manifest): { values: Layer; unknownKeys?: string } {
  const spec = nodeAt(node, 'spec');
  const sealed = [...entriesAt(spec, 'encryptedData').keys(), ...entriesAt(spec, 'template', 'data').keys()];
  const { keys, mayHaveMore } =
    kind === 'SealedSecret' ? { keys: sealed, mayHaveMore: false } : keysOfExternalSecret(spec);
  const value = { unknown: `it comes from ${kind} ${quote(name)}`, place: placeOf(node), secret: true };
  const values = new Map(keys.map((key) => [key, value]));
  return { values, unknownKeys: mayHaveMore ? `${kind} ${quote(name)} may set it` : undefined };
}
