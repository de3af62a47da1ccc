const MIB = 1024 * 1024;

/** Bytes in a converted value or a secret file. */
export const MAX_VALUE_BYTES = MIB;

/** Bytes in a .env, JSON or YAML file. */
export const MAX_FILE_BYTES = 16 * MIB;

export const MAX_NESTING = 100;

export function describeLimit(bytes: number): string {
  return `the limit of ${bytes / MIB} MiB`;
}

/** Whether text takes more than so many bytes as UTF-8. */
export function exceeds(text: string, bytes: number): boolean {
  if (text.length * 3 <= bytes) return false;
  if (!/[\x80-\uffff]/.test(text)) return text.length > bytes;
  let size = 0;
  for (const character of text) {
    const code = character.codePointAt(0)!;
    size += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
    if (size > bytes) return true;
  }
  return false;
}
