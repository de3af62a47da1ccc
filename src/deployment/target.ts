import { escapeControls, type FilePlace, quote } from '../internal.js';
import type { Note } from './notes.js';
import type { Lookup, Value } from './values.js';

export type Layer = ReadonlyMap<string, Value>;

/** The variables that one container gets. */
export interface Container {
  /** What the files set, weakest first. Many containers may share a layer. */
  readonly layers: readonly Layer[];
  /** For a name that no layer has: what the platform sets, or may. */
  readonly fallback?: Lookup;
  /** What is wrong, whichever value wins. */
  readonly notes: readonly Note[];
  /** Whether a file may be mounted at this path. */
  readonly mounts?: (path: string) => boolean;
}

/** A Compose service, or one container of a workload. */
export interface Target {
  readonly name: string;
  readonly place: FilePlace;
  readonly image: string | undefined;
  /** Only its exact name selects it, as for a service whose profile is off. */
  readonly dormant?: boolean;
  resolve(): Container;
}

export interface Deployment {
  readonly targets: readonly Target[];
  /** What concerns every target. */
  readonly notes: readonly Note[];
  /** The template that a line was rendered from. */
  readonly templateOf?: (place: Partial<FilePlace>) => string | undefined;
}

/** A name as it may start a line. A CI runner takes one that starts with `::` for a command. */
export function titleOf(name: string): string {
  return /^\s*::/.test(name) ? quote(name) : escapeControls(name);
}

export function lookUpIn(layers: readonly Layer[], name: string): Value | undefined {
  return layers.findLast((layer) => layer.has(name))?.get(name);
}

export function isAtOrBelow(path: string, mount: string): boolean {
  return `${path}/`.startsWith(mount.endsWith('/') ? mount : `${mount}/`);
}

export function layerOf(variables: Readonly<Record<string, string | undefined>>): Layer {
  return new Map(Object.entries(variables).map(([name, text]) => [name, { text }]));
}

export function valueIn({ layers, fallback }: Container, name: string): Value | undefined {
  return lookUpIn(layers, name) ?? fallback?.(name);
}
