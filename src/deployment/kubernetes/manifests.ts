import { SourceError } from '../../index.js';
import { failAt } from '../findings.js';
import { readDocuments } from '../yaml/documents.js';
import { entriesAt, itemsAt, textAt, type YamlNode } from '../yaml/nodes.js';
import { refuseIfTemplate, refuseKustomization, refuseTemplate } from './templates.js';

export interface Manifest {
  readonly node: YamlNode;
  readonly kind: string;
  /** The part of `apiVersion` before its slash: empty for Pod, Service and the like. */
  readonly group: string;
  readonly name: string;
  readonly namespace: string | undefined;
}

/** With no `---` or dash between two objects, the keys of the second replace those of the first. */
function refuseJoined(node: YamlNode): void {
  const isRepeated = (key: string): boolean => entriesAt(node).get(key)?.replacedLine !== undefined;
  if (!isRepeated('kind') || !['metadata', 'spec', 'items'].some(isRepeated)) return;
  failAt(
    entriesAt(node).get('kind')!,
    'has a second object in one document, so the first is dropped; put --- between them',
  );
}

function manifestsIn(node: YamlNode): Manifest[] {
  const kind = textAt(node, 'kind');
  if (kind === undefined) return [];
  refuseJoined(node);
  if (kind.endsWith('List') && node.entries?.has('items')) return itemsAt(node, 'items').flatMap(manifestsIn);
  const group = textAt(node, 'apiVersion')?.split('/').slice(0, -1).join('/') ?? '';
  if (group === 'kustomize.config.k8s.io') refuseKustomization(node.file);
  const name = textAt(node, 'metadata', 'name') ?? textAt(node, 'metadata', 'generateName') ?? '';
  if (name.includes('{{')) refuseTemplate(node);
  return [{ node, kind, group, name, namespace: textAt(node, 'metadata', 'namespace') || undefined }];
}

/** The objects in a file. A document with no `kind` is passed over. */
export function readManifests(text: string, file: string): Manifest[] {
  // kubectl takes JSON objects one after another, as jq prints them.
  const separated = /^\s*\{\s*"/.test(text) ? text.replaceAll('}\n{', '}\n--- {') : text;
  try {
    return [...readDocuments(separated, file, 'kubernetes')].flatMap(manifestsIn);
  } catch (error) {
    const issue = error instanceof SourceError ? error.issues[0] : undefined;
    if (issue?.code === 'file-malformed') refuseIfTemplate(text, file, issue.line);
    throw error;
  }
}

/** For each line of `helm template`'s output, the template that it came from. */
export function templatesByLine(text: string): (string | undefined)[] {
  let template: string | undefined;
  return (text.includes('# Source: ') ? text.split('\n') : []).map((line) => {
    if (line === '---') template = undefined;
    return (template ??= /^# Source: (\S+)$/.exec(line)?.[1]);
  });
}

/** A map keyed by name and namespace. An omitted namespace, on either side, matches any. */
export class Namespaced<Item> {
  readonly #byName = new Map<string, Map<string | undefined, Item>>();

  /** Gives the item that was there before. */
  set(name: string, namespace: string | undefined, item: Item): Item | undefined {
    const items = this.#byName.get(name) ?? new Map<string | undefined, Item>();
    const earlier = items.get(namespace);
    this.#byName.set(name, items.set(namespace, item));
    return earlier;
  }

  /** The first namespace that has the name. */
  namespaceOf(name: string): string | undefined {
    const [namespace] = this.#byName.get(name)?.keys() ?? [];
    return namespace;
  }

  /** With no namespace given, this finds the items of every namespace. */
  find(name: string, namespace: string | undefined): Iterable<Item> {
    const items = this.#byName.get(name);
    const best = items?.get(namespace) ?? items?.get(undefined);
    return best ? [best] : (namespace === undefined && items?.values()) || [];
  }
}
