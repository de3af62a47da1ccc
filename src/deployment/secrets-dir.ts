// A schema can only guess at what another machine's `secretsDir` holds, but a container's mounts tell.
import { posix } from 'node:path';
import type { Schema } from '../index.js';
import { loadOptionsOf } from '../project/index.js';
import type { Names } from './names.js';
import { type Container, valueIn } from './target.js';
import type { Value } from './values.js';

/** The folder, if its path is absolute. Any other depends on the image. */
export function secretsFolderOf(schema: Schema): string | undefined {
  const { secretsDir } = loadOptionsOf(schema);
  return typeof secretsDir === 'string' && posix.isAbsolute(secretsDir) ? secretsDir : undefined;
}

/** With the variables that the app would find as files in the folder. */
export function withSecretFiles(container: Container, folder: string, names: Names): Container {
  const files = new Map<string, Value>();
  for (const name of names.declared.keys()) {
    const value = valueIn(container, name);
    if (value?.unknown ?? value?.text?.trim()) continue;
    const isMounted = [name, name.toLowerCase()].some((file) => container.mounts?.(posix.join(folder, file)));
    if (isMounted) files.set(name, { unknown: `it may be a file in ${folder}` });
  }
  return { ...container, layers: [...container.layers, files] };
}
