import { quote } from '../../internal.js';
import { placeOf } from '../notes.js';
import type { Layer } from '../target.js';
import { at, entriesAt, itemsAt, type Node, textAt } from '../yaml/nodes.js';
import type { Manifest } from './manifests.js';

function keysOfExternal(spec: Node | undefined): { keys: string[]; open: boolean } {
  const template = at(spec, 'target', 'template');
  const templated = [...entriesAt(template, 'data').keys()];
  const unseen = itemsAt(template, 'templateFrom').length > 0;
  const replaces = (unseen || templated.length > 0) && textAt(template, 'mergePolicy') !== 'Merge';
  const fetched = itemsAt(spec, 'data').flatMap((item) => textAt(item, 'secretKey') ?? []);
  // It adds to a Secret that something else makes.
  const shared = ['Merge', 'None'].includes(textAt(spec, 'target', 'creationPolicy') ?? '');
  const open = shared || unseen || (!replaces && itemsAt(spec, 'dataFrom').length > 0);
  return { keys: replaces ? templated : [...fetched, ...templated], open };
}

/** The keys that an ExternalSecret or a SealedSecret gives its Secret, and why there may be more. */
export function readMade({ node, kind, name }: Manifest): { values: Layer; open?: string } {
  const spec = at(node, 'spec');
  const sealed = [...entriesAt(spec, 'encryptedData').keys(), ...entriesAt(spec, 'template', 'data').keys()];
  const { keys, open } = kind === 'SealedSecret' ? { keys: sealed, open: false } : keysOfExternal(spec);
  const value = { unknown: `it comes from ${kind} ${quote(name)}`, place: placeOf(node), secret: true };
  const values = new Map(keys.map((key) => [key, value]));
  return { values, open: open ? `${kind} ${quote(name)} may set it` : undefined };
}
