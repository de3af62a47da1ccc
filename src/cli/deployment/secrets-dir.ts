import { posix } from 'node:path';
import { defineSchema } from '../../schema/define-schema.js';
import type { Schema } from '../../schema/schema-types.js';
import { defaultsOf } from '../survey.js';
import type { Names } from './names.js';
import { type Container, valueIn } from './target.js';
import type { Value } from './values.js';

/**
 * A schema can only guess at what another machine's `secretsDir` holds, but a container's mounts tell. That needs
 * an absolute path: any other depends on the image.
 */
export class SecretsDir {
  /** The same variables, with no guess about the folder. */
  readonly schema: Schema;

  static of(schema: Schema): SecretsDir | undefined {
    const { secretsDir } = defaultsOf(schema);
    return typeof secretsDir === 'string' && posix.isAbsolute(secretsDir) ? new this(secretsDir, schema) : undefined;
  }

  private constructor(
    readonly folder: string,
    original: Schema,
  ) {
    this.schema = defineSchema({}, { ...defaultsOf(original), secretsDir: undefined, extends: [original] });
  }

  /** With the variables that the app would find as files in the folder. */
  fill(container: Container, names: Names): Container {
    const files = new Map<string, Value>();
    for (const name of names.declared.keys()) {
      const value = valueIn(container, name);
      if (value?.unknown ?? value?.text?.trim()) continue;
      const isMounted = [name, name.toLowerCase()].some((file) => container.mounts?.(posix.join(this.folder, file)));
      if (isMounted) files.set(name, { unknown: `it may be a file in ${this.folder}` });
    }
    return { ...container, layers: [...container.layers, files] };
  }
}
