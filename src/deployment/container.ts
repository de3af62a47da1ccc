// What the readers for Compose and Kubernetes give to the check.
import type { FilePlace } from '../internal.js';
import { type EnvValue, type Layer, type Lookup, lookUpIn } from './env-value.js';
import type { Finding } from './findings.js';

/** A Compose service, or one container of a Kubernetes workload. */
export interface Container {
  readonly name: string;
  readonly place: FilePlace;
  readonly image: string | undefined;
  /** It is a service whose profile is off, so only its exact name selects it. */
  readonly isDisabled?: boolean;
  resolveEnv(): ContainerEnv;
}

/** The variables that one container gets. */
export interface ContainerEnv {
  /** What the files set, weakest first. Many containers may share a layer. */
  readonly layers: readonly Layer[];
  /** What the platform sets, or may set, for a name that no layer has. */
  readonly fallback?: Lookup;
  /** The arguments of the image's build, where the files describe one. */
  readonly buildArgs?: Layer;
  /** The findings that hold whichever value wins. */
  readonly findings: readonly Finding[];
  /** Whether a mount may put a file at this path. */
  readonly mayHaveFile?: (path: string) => boolean;
}

export interface Deployment {
  readonly containers: readonly Container[];
  /** The findings that concern every container. */
  readonly findings: readonly Finding[];
  /** The variables of a Compose project's .env, which no container gets unless its service asks for them. */
  readonly projectVariable?: Lookup;
  /** The Helm template that a line was rendered from. */
  readonly templateOf?: (place: Partial<FilePlace>) => string | undefined;
}

export function valueIn({ layers, fallback }: ContainerEnv, name: string): EnvValue | undefined {
  return lookUpIn(layers, name) ?? fallback?.(name);
}

/** Where a weaker source gives the name a value that is not blank. Hiding a Service's link is no mistake. */
export function locateOverridden({ layers, fallback }: ContainerEnv, name: string): FilePlace | undefined {
  const weaker = [fallback?.(name), ...layers.flatMap((layer) => layer.get(name) ?? [])].slice(0, -1);
  return weaker.findLast((value) => value?.place && !value.isServiceLink && (value.unknown ?? value.text?.trim()))
    ?.place;
}

export function isAtOrBelow(path: string, mount: string): boolean {
  return `${path}/`.startsWith(mount.endsWith('/') ? mount : `${mount}/`);
}

/** Finds the names that a container's command assigns, as in `sh -c "export PORT=80; node ."`. */
export function setByCommand(words: readonly (string | undefined)[]): Lookup {
  const names = new Set(words.flatMap((word) => word?.match(/(?<=^|[\s;&("'])[A-Z_][A-Z\d_]*(?==)/g) ?? []));
  return (name) => (names.has(name) ? { unknown: "the container's command may set it" } : undefined);
}
