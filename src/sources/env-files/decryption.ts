// Decrypts an entry of a .env file when it is first read.
import { ciphertextFormat, dotenvxValueIn } from '../ciphertext.js';
import { extendSource, type Source } from '../source.js';
import { type Keyring, openKeyring } from './keyring.js';
import type { EnvFileEntry, ParsedEnvFile } from './read.js';
import type { Warn } from './syntax.js';

export function startsAsCiphertext({ text }: EnvFileEntry): boolean {
  return text.startsWith('encrypted:');
}

export function warnOfCiphertext({ variable, place }: EnvFileEntry, hint: string, warn: Warn): void {
  warn({ ...place, variable, problem: "starts with encrypted:, so it is dotenvx's ciphertext, not the secret", hint });
}

/**
 * Bun, Next.js and `node --env-file` copy a .env file into the environment without decrypting it. This source counts
 * such a copy as unset, so that it does not override the line that it came from.
 */
export function withoutCopiedCiphertext(environment: Source, files: readonly ParsedEnvFile[]): Source {
  const entries = files.flatMap((file) => file.entries);
  const names = new Set(entries.map(({ variable }) => variable));
  const values = new Set(entries.map(({ text }) => dotenvxValueIn(text)).filter(Boolean));
  const isCopy = (name: string, text = ''): boolean => names.has(name) && values.has(dotenvxValueIn(text));
  return extendSource(environment, {
    get(name) {
      const text = environment.get(name);
      return isCopy(name, text) ? undefined : text;
    },
    names: environment.names?.bind(environment),
    toObject: () => Object.fromEntries(Object.entries(environment.toObject()).filter((pair) => !isCopy(...pair))),
  });
}

/** Gives a function that returns an entry with its plain text, or with the reason that it is still encrypted. */
export function createDecrypter(
  files: readonly ParsedEnvFile[],
  environment: Source,
  warn: Warn,
): (entry: EnvFileEntry) => EnvFileEntry {
  const keyrings = new Map<string, Keyring>(
    files.map(({ path, entries }) => [path, openKeyring(path, entries, environment)]),
  );
  const results = new Map<EnvFileEntry, EnvFileEntry>();

  function decrypt(entry: EnvFileEntry): EnvFileEntry {
    const keyring = keyrings.get(entry.place.file)!;
    // dotenvx keeps the quotes of a value that it encrypts. Single quotes mark only short text as plain.
    if (!ciphertextFormat(entry.text) && (entry.isLiteral || keyring.publicKeys.length === 0)) {
      if (!entry.isLiteral) warnOfCiphertext(entry, 'If the text is meant, put it in single quotes', warn);
      return entry;
    }
    const text = keyring.decrypt(entry.text);
    return text === undefined
      ? { ...entry, whyEncrypted: keyring.whyNotDecrypted() }
      : { ...entry, text, isDecrypted: true };
  }

  return (entry) => {
    if (!startsAsCiphertext(entry)) return entry;
    if (!results.has(entry)) results.set(entry, decrypt(entry));
    return results.get(entry)!;
  };
}
