import { needNode } from '../errors/need-node.js';
import type { Provider } from '../resolver/provider-types.js';
import { checkOptions, either, rule } from '../settings/options.js';
import { MAX_FILE_BYTES } from '../support/limits.js';
import { quote } from '../support/wording.js';
import { decodeUtf8, parseObject, textAt } from './documents.js';
import { runProgram } from './program.js';
import { createProvider, memoize, type Reader, type Schedule } from './provider.js';
import { parseReference } from './references.js';

/** The options of `sops()`. */
export interface SopsOptions {
  /** An encrypted YAML, JSON or dotenv file whose top-level keys supply unset variables by name. */
  readonly file?: string | URL | undefined;
}

const NOT_SOPS_FILE = 1;
const CHANGED = 'was changed after it was encrypted';

// sops' own messages are never shown: they quote the lines that it cannot parse.
const CAUSES: Readonly<Record<number | string, string>> = {
  [NOT_SOPS_FILE]: 'is not a file that sops encrypted',
  2: 'cannot be read',
  24: CHANGED,
  25: CHANGED,
  51: CHANGED,
  52: CHANGED,
  100: 'does not exist',
  128: 'cannot be decrypted with any key that sops has, such as that of SOPS_AGE_KEY_FILE',
};

const KNOWN_EXTENSION = /\.(?:ya?ml|json|env|ini)$/;

/** The whole text of a file in sops' binary format, which it uses for any extension that it does not know. */
function binaryText(path: string, document: object): string | undefined {
  return !KNOWN_EXTENSION.test(path) && Object.keys(document).join() === 'data'
    ? textAt(document, ['data'])
    : undefined;
}

function openReader(schedule: Schedule, namedFile: string | URL | undefined): Reader {
  const { absolutePath, pathOfUrl } = needNode('sops()');

  // An absolute path cannot be taken for a flag.
  const decrypt = memoize(async (path: string) => {
    const run = (...flags: string[]) =>
      schedule((signal) =>
        runProgram('sops', ['--decrypt', ...flags, '--output-type', 'json', path], MAX_FILE_BYTES, signal),
      );
    let { status, stdout } = await run();
    // sops goes by the extension, and so does not know that .env.production is a dotenv file.
    if (status === NOT_SOPS_FILE && !KNOWN_EXTENSION.test(path))
      ({ status, stdout } = await run('--input-type', 'dotenv'));
    const name = JSON.stringify(path);
    if (status !== 0) throw new Error(`${name} ${CAUSES[status] ?? 'was not decrypted'} (sops ended with ${status})`);
    return parseObject(decodeUtf8(stdout, name), name);
  });

  return {
    async byReference(text) {
      const { path, keys = [] } = parseReference(text);
      if (/^[/\\]{2}/.test(path)) throw new Error(`${quote(path)} is on another host`);
      const document = await decrypt(absolutePath(path));
      return (keys.length === 0 ? binaryText(path, document) : undefined) ?? textAt(document, keys);
    },
    async byName(name) {
      const path = namedFile instanceof URL ? pathOfUrl(namedFile) : absolutePath(namedFile!);
      const document = await decrypt(path);
      if (binaryText(path, document) === undefined) return textAt(document, [name]);
      const advice = 'encrypt it with --input-type dotenv --output-type dotenv, or end its name with .env';
      throw new Error(`${JSON.stringify(path)} was encrypted as one block, so it has no keys; ${advice}`);
    },
  };
}

/**
 * Reads secrets from files that SOPS encrypted, through the `sops` program. It resolves references such as
 * `ref+sops://secrets.yaml#/db/password`, and with `file` it supplies unset variables by name.
 *
 * @example
 * const schema = defineSchema({ dbPassword: {} }, { providers: [sops({ file: 'secrets.yaml' })] });
 * const config = await schema.loadAsync();
 */
export function sops(options: SopsOptions = {}): Provider {
  checkOptions('sops()', options, {
    file: either(rule.text, { expected: 'a file URL', accepts: (value) => value instanceof URL }),
  });
  return createProvider({
    name: 'sops',
    scheme: 'ref+sops',
    suppliesNames: options.file !== undefined,
    maxParallel: 8,
    openReader: (schedule) => openReader(schedule, options.file),
  });
}
