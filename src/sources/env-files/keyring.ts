// Finds the private key of an encrypted .env file, in the environment or in the .env.keys beside it.
import { parsePrivateKey, type PrivateKey } from '../../encryption/ecies.on-demand.js';
import { SourceError } from '../../errors/errors.js';
import { needNode } from '../../errors/need-node.js';
import { namesIn, type Source } from '../source.js';
import { readTextFile } from '../text-file.js';
import { type EnvFileEntry, siblingOf, valueOfAssignment } from './read.js';
import { findAssignments, withEarlier } from './syntax.js';

const PUBLIC_KEY = 'DOTENV_PUBLIC_KEY';
const PRIVATE_KEY = 'DOTENV_PRIVATE_KEY';
const KEYS_FILE = '.env.keys';
/** A value is tried with at most so many keys, so that the time does not grow with keys times values. */
const MAX_KEYS_TRIED = 16;

export interface FoundKey {
  readonly name: string;
  readonly isInFile: boolean;
  /** `undefined` if the text is not a key. */
  readonly key: PrivateKey | undefined;
}

export interface Keyring {
  /** The entries of the file's `DOTENV_PUBLIC_KEY*` variables. */
  readonly publicKeys: readonly EnvFileEntry[];
  /** The names of the file's keys: as the file has them, or else after the file's own name. */
  readonly publicKeyName: string;
  readonly privateKeyName: string;
  readonly keysFile: string;
  /** Every private key, those that match a public key of the file first. */
  keys(): readonly FoundKey[];
  matches(key: PrivateKey | undefined): boolean;
  decrypt(ciphertext: string): string | undefined;
  /** Says which key is missing or wrong. */
  whyNotDecrypted(): string;
}

function parseKeys(name: string, text: string, isInFile: boolean): FoundKey[] {
  const texts = text.split(/[\s,"']+/).filter(Boolean);
  return texts.map((hex) => ({ name, isInFile, key: parsePrivateKey(hex) }));
}

/** Every assignment counts, because dotenvx appends a new key under a name that the file may have already. */
function readKeysFile(path: string): FoundKey[] {
  const text = readTextFile(path, () => undefined);
  return [...findAssignments(text, path, () => undefined).values()]
    .filter(({ variable }) => variable.startsWith(PRIVATE_KEY))
    .flatMap(withEarlier)
    .flatMap((assignment) => parseKeys(assignment.variable, valueOfAssignment(text, assignment), true));
}

/** As in dotenvx, `.env.production.local` gives `_PRODUCTION_LOCAL`. */
function suffixFor(file: string): string {
  const parts = /[^/\\]*$/
    .exec(file)![0]
    .replace(/\.txt$/i, '')
    .split('.')
    .slice(2, 4);
  return parts.map((part) => `_${part.toUpperCase().replace(/\W/g, '_')}`).join('');
}

/** A public key may be compressed or not. Both forms have the point's x after the first byte. */
function xOf(publicKey: string): string {
  return publicKey.slice(2, 66).toLowerCase();
}

/** Keys are read once, when the first is needed. .env.keys is opened only if the environment's keys do not serve. */
export function openKeyring(file: string, entries: readonly EnvFileEntry[], environment: Source): Keyring {
  const publicKeys = entries.filter(({ variable, text }) => variable.startsWith(PUBLIC_KEY) && text !== '');
  const publicKeyName = publicKeys[0]?.variable ?? PUBLIC_KEY + suffixFor(file);
  const privateKeyName = publicKeyName.replace(PUBLIC_KEY, PRIVATE_KEY);
  const keysFile = siblingOf(file, KEYS_FILE);
  // The working folder may change before the keys are needed.
  const keysPath = needNode('envFiles').absolutePath(keysFile);
  const wanted = new Set(publicKeys.map(({ text }) => xOf(text)));
  const matches = (key: PrivateKey | undefined): boolean => key !== undefined && wanted.has(xOf(key.publicKey));
  const rankOf = ({ name, key }: FoundKey): number => (matches(key) ? 0 : name === privateKeyName ? 1 : 2);
  const bestFirst = (found: readonly FoundKey[]): FoundKey[] => found.toSorted((a, b) => rankOf(a) - rankOf(b));

  let ofEnvironment: FoundKey[] | undefined;
  let all: FoundKey[] | undefined;
  let readFailure: string | undefined;

  function environmentKeys(): FoundKey[] {
    return (ofEnvironment ??= bestFirst(
      namesIn(environment).flatMap((name) =>
        name.startsWith(PRIVATE_KEY) ? parseKeys(name, environment.get(name) ?? '', false) : [],
      ),
    ));
  }

  function fileKeys(): FoundKey[] {
    try {
      return readKeysFile(keysPath);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      if (error.issues[0]?.code !== 'file-missing') readFailure = error.issues[0]?.message;
      return [];
    }
  }

  const keys = (): FoundKey[] => (all ??= bestFirst([...environmentKeys(), ...fileKeys()]));

  function decryptWith(found: readonly FoundKey[], ciphertext: string): string | undefined {
    for (const { key } of found.slice(0, MAX_KEYS_TRIED)) {
      const text = key?.decrypt(ciphertext);
      if (text !== undefined) return text;
    }
    return undefined;
  }

  function whyNotDecrypted(): string {
    const [best] = keys();
    if (!best || rankOf(best) === 2) {
      const others = best ? `, and ${best.name} is not the key of this file` : '';
      return `${privateKeyName} is not set${others}. ${readFailure ?? `Set it in the environment, or in ${keysFile}`}`;
    }
    const subject = `${best.name} in ${best.isInFile ? keysFile : 'the environment'}`;
    if (!best.key) return `${subject} is not a private key, which has 64 hexadecimal digits`;
    if (matches(best.key)) return `${subject} is the file's key, but this value is damaged or is from another file`;
    return `${subject} is the wrong key${wanted.size > 0 ? `: it does not match ${publicKeyName}` : ', or the value is damaged'}`;
  }

  return {
    publicKeys,
    publicKeyName,
    privateKeyName,
    keysFile,
    keys,
    matches,
    whyNotDecrypted,
    decrypt: (ciphertext) =>
      (all ? undefined : decryptWith(environmentKeys(), ciphertext)) ?? decryptWith(keys(), ciphertext),
  };
}
