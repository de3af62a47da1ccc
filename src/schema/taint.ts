import { holdsSecret } from '../secrecy/guard.js';
import { isSecretName } from '../secrecy/secrecy.js';
import type { Source } from '../sources/source.js';
import { messageOf } from '../support/wording.js';

/** Notes whether a user's function read a secret. Whatever it then returns or throws may hold a part of it. */
export class Taint {
  readSecret = false;

  note(secret: boolean, value: unknown): void {
    this.readSecret ||= value !== undefined && (secret || holdsSecret(value));
  }

  watch(source: Source, secretNames: ReadonlySet<string>): Source {
    const noted = (name: string, text: string | undefined): string | undefined => {
      this.note(secretNames.has(name) || isSecretName(name), text);
      return text;
    };
    return {
      get: (name) => noted(name, source.get(name)),
      toObject() {
        const all = source.toObject();
        for (const [name, text] of Object.entries(all)) noted(name, text);
        return all;
      },
    };
  }

  describe(error: unknown): string {
    return this.readSecret ? 'its message is hidden, since it read a secret' : messageOf(error);
  }
}
