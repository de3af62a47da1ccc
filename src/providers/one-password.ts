import { host } from '../host/index.js';
import type { Provider } from '../resolver/provider-types.js';
import { decodeUtf8 } from './documents.js';
import { runProgram } from './program.js';
import { createProvider, type Reader, type Schedule } from './provider.js';
import { cleanMessage, MAX_REPLY_BYTES } from './replies.js';

const REFERENCE = /^op:\/\/[^/\p{Cc}]+(?:\/[^/\p{Cc}]+){2,3}$/u;
const CREDENTIAL_VARIABLE = /^OP_(?:\w*TOKEN|SESSION\w*)$/;
const ERROR_LINE = /^\[ERROR\] (?:[\d/]+ [\d:]+ )?(.*)/m;

function describeFailure(status: number | string, stderr: string): Error {
  const variables = Object.entries(host.environment());
  const credentials = variables.flatMap(([name, text]) => (CREDENTIAL_VARIABLE.test(name) ? [text?.trim()] : []));
  const detail = cleanMessage(ERROR_LINE.exec(stderr)?.[1] ?? '', credentials);
  return new Error(`op ended with ${status}${detail && ` (${detail})`}`);
}

function openReader(schedule: Schedule): Reader {
  async function read(reference: string): Promise<string> {
    const { status, stdout, stderr } = await schedule((signal) =>
      runProgram('op', ['read', '--no-newline', reference], MAX_REPLY_BYTES, signal),
    );
    if (status !== 0) throw describeFailure(status, stderr);
    return decodeUtf8(stdout, 'the field');
  }

  let firstRead: Promise<string> | undefined;
  return {
    async byReference(reference) {
      if (!REFERENCE.test(reference)) throw new Error('the reference must be op://VAULT/ITEM/[SECTION/]FIELD');
      if (!firstRead) return (firstRead = read(reference));
      // The first read runs alone, so that the desktop app asks to be unlocked once.
      await firstRead.catch(() => {});
      return read(reference);
    },
  };
}

/**
 * Reads secrets from 1Password, through the `op` program. It resolves references such as `op://shop/db/password`.
 *
 * @example
 * const schema = defineSchema({ dbPassword: {} }, { providers: [onePassword()] });
 * const config = await schema.loadAsync(); // with DB_PASSWORD=op://shop/db/password
 */
export function onePassword(): Provider {
  return createProvider({ name: 'onePassword', scheme: 'op', suppliesNames: false, maxParallel: 16, openReader });
}
