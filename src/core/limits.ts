const MIB = 1024 * 1024;

/** Bytes in a converted value or a secret file. */
export const MAX_VALUE_BYTES = MIB;

/** Bytes in a .env, JSON or YAML file. */
export const MAX_FILE_BYTES = 16 * MIB;

export const MAX_NESTING = 100;

export function describeLimit(bytes: number): string {
  return `the limit of ${bytes / MIB} MiB`;
}
