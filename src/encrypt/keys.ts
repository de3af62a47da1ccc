// Chooses the key to encrypt a file with, and keeps .env.keys private.
import { spawnSync } from 'node:child_process';
import { chmodSync, existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import {
  ciphertextFormat,
  createIssue,
  encrypt,
  generatePrivateKey,
  type Keyring,
  type OnWarning,
  openKeyring,
  parsePrivateKey,
  type Source,
} from '../internal.js';
import { type Edit, EditableFile, refuse } from './editable-file.js';
import { appendLines, OWNER_ONLY, writing } from './write.js';

export interface FileKey {
  readonly keyring: Keyring;
  encrypt(text: string): string;
  /** The line that adds the public key, if the file has none yet. */
  readonly addition?: { readonly edit: Edit; readonly variable: string; readonly text: string };
  /** Set if the key is new. It must be saved before anything that it encrypted is written. */
  readonly newPrivateKey?: string;
}

/** The files that were changed to keep a key. */
export interface KeyChanges {
  readonly newKey?: { readonly name: string; readonly file: string } | undefined;
  readonly gitignore?: string | undefined;
}

export function isKeyName(name: string): boolean {
  return /^DOTENV_(?:PUBLIC|PRIVATE)_KEY/.test(name);
}

/** Refuses a file that must not be edited at all. */
export function checkEditable({ path, entries }: EditableFile): void {
  if (basename(path) === '.env.keys')
    refuse({
      code: 'file-malformed',
      file: path,
      problem: 'This file holds the keys, and cannot be edited with this command',
    });
  const ofSops = entries.find(({ text }) => ciphertextFormat(text) === 'sops');
  if (!ofSops) return;
  const hint = 'An edit would break the checksum that SOPS keeps. Use `sops edit`';
  refuse({ code: 'encrypted', ...ofSops.place, variable: ofSops.variable, problem: 'is encrypted with SOPS', hint });
}

function declaredKey(keyring: Keyring, onWarning: OnWarning): FileKey {
  const { variable, place, text: publicKey } = keyring.publicKeys[0]!;
  const sample =
    encrypt('', publicKey) ?? refuse({ code: 'invalid', ...place, variable, problem: 'is not a public key' });
  if (keyring.decrypt(sample) === undefined) {
    const hint = keyring.whyNotDecrypted();
    // A user with no key may add a secret for others. A user with a wrong key is refused, since they could not read it back.
    if (keyring.keys().some(({ name }) => name === keyring.privateKeyName)) {
      refuse({ code: 'encrypted', ...place, problem: 'Nothing was encrypted, because you could not decrypt it', hint });
    }
    onWarning(createIssue({ code: 'file-suspicious', ...place, problem: 'You cannot decrypt this file here', hint }));
  }
  return { keyring, encrypt: (text) => encrypt(text, publicKey)! };
}

/** For a file with no public key: the key of its ciphertext, or one that an interrupted run saved for it. */
function existingPublicKey({ entries }: EditableFile, keyring: Keyring): string | undefined {
  const encrypted = entries.find(({ text }) => ciphertextFormat(text));
  const found = keyring
    .keys()
    .find(({ name, isInFile, key }) =>
      encrypted ? key?.decrypt(encrypted.text) !== undefined : key && isInFile && name === keyring.privateKeyName,
    );
  if (found || !encrypted) return found?.key?.publicKey;
  const problem = `is encrypted, but the file has no ${keyring.publicKeyName}`;
  return refuse({
    code: 'encrypted',
    ...encrypted.place,
    variable: encrypted.variable,
    problem,
    hint: keyring.whyNotDecrypted(),
  });
}

/** The file's key, or a new one. Nothing is written. */
export function chooseKey(file: EditableFile, environment: Source, onWarning: OnWarning): FileKey {
  const keyring = openKeyring(file.path, file.entries, environment);
  if (keyring.publicKeys.length > 0) return declaredKey(keyring, onWarning);
  const existing = existingPublicKey(file, keyring);
  const newPrivateKey = existing ? undefined : generatePrivateKey();
  const text = existing ?? parsePrivateKey(newPrivateKey!)!.publicKey;
  const variable = keyring.publicKeyName;
  const blank = file.assignments.get(variable);
  const top = /^#!.*\n/.exec(file.text)?.[0].length ?? 0;
  const edit = blank
    ? { start: blank.start, end: blank.end, text: `"${text}"` }
    : { start: top, end: top, text: `${variable}="${text}"\n` };
  return { keyring, encrypt: (plain) => encrypt(plain, text)!, addition: { edit, variable, text }, newPrivateKey };
}

/** Whether git exits with 0. It does not where it is not installed, or outside a repository. */
function askGit(folder: string, ...args: string[]): boolean {
  const { status } = spawnSync('git', ['-c', 'core.fsmonitor=', '-C', resolve(folder), ...args], {
    // Windows would look for git in the project's folder first.
    cwd: dirname(process.execPath),
    // A git hook sets these for its own repository.
    env: { ...process.env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined },
    stdio: 'ignore',
  });
  return status === 0;
}

/** Adds the keys file to the .gitignore beside it, unless git ignores it already. Gives that path if it did. */
function keepOutOfGit(keysFile: string): string | undefined {
  const [folder, name] = [dirname(keysFile), basename(keysFile)];
  if (askGit(folder, 'ls-files', '--error-unmatch', name)) {
    const hint = `Run \`git rm --cached\` on it. If it was ever pushed, change the secrets that its keys decrypt`;
    refuse({ code: 'file-suspicious', file: keysFile, problem: 'Git tracks this file of private keys', hint });
  }
  if (askGit(folder, 'check-ignore', '--quiet', name)) return undefined;
  const gitignore = EditableFile.read(join(folder, '.gitignore'), { optional: true });
  if (
    gitignore.text
      .match(/^!.*|^\/?\.env\.keys$/gm)
      ?.at(-1)
      ?.startsWith('!') === false
  )
    return undefined;
  appendLines(gitignore, name);
  return gitignore.path;
}

/** Makes .env.keys private and ignored by git, and then saves a new key in it. */
export function saveKey({ keyring: { keysFile, privateKeyName }, newPrivateKey }: FileKey, file: string): KeyChanges {
  const exists = existsSync(keysFile);
  if (!exists && !newPrivateKey) return {};
  const gitignore = keepOutOfGit(keysFile);
  if (exists && statSync(keysFile).mode & 0o077) writing(keysFile, () => chmodSync(keysFile, OWNER_ONLY));
  if (!newPrivateKey) return { gitignore };
  const keys = EditableFile.read(keysFile, { optional: true });
  const heading = keys.text === '' ? '# Private keys for encrypted .env files. Never commit this file.\n' : '';
  const lines = `${heading}\n# ${basename(file).replace(/\s/g, ' ')}\n${privateKeyName}=${newPrivateKey}`;
  if (!keys.with([keys.appending(lines)]).holds(keys.values().set(privateKeyName, newPrivateKey))) {
    refuse({
      code: 'file-malformed',
      file: keysFile,
      problem: 'A key that is added to this file would not be read',
      hint: 'Is a closing quote missing?',
    });
  }
  appendLines(keys, lines, OWNER_ONLY);
  return { gitignore, newKey: { name: privateKeyName, file: keysFile } };
}
