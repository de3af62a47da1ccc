import { holdsSecret } from '../secrecy/guard.js';
import { isSecretName, maskCredentials, REDACTED, type Secrecy } from '../secrecy/secrecy.js';
import { extendSource, type Source } from '../sources/source.js';
import { isSet } from '../support/objects.js';
import { messageOf } from '../support/wording.js';

/** The ways in which a value, or a part of it, ends up in a template string. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string')
    return [value, JSON.stringify(value).slice(1, -1), ...(/\/\/[^/@:]*:(.+)@/.exec(value)?.slice(1) ?? [])].filter(
      Boolean,
    );
  if (value instanceof URL) return textsIn(value.href);
  if (typeof value !== 'object' || value === null) return typeof value === 'boolean' ? [] : [String(value)];
  return (isSet(value) ? [...value] : Object.values(value)).flatMap(textsIn);
}

/** Notes whether a user's function read a secret. Whatever it then returns or throws may hold a part of it. */
export class Taint {
  readonly #secrets: unknown[] = [];
  /** What a printed config shows of the texts that it read. */
  readonly #shown: string[] = [];

  get readSecret(): boolean {
    return this.#secrets.length > 0;
  }

  note(secret: Secrecy, value: unknown): void {
    const isSecret = holdsSecret(value, secret);
    if (isSecret) this.#secrets.push(value);
    if (typeof value !== 'string' && !(value instanceof URL)) return;
    this.#shown.push(isSecret ? maskCredentials(String(value), secret) : String(value));
  }

  /** Whether a result may hold a part of a secret. A boolean does not, nor text that is shown anyway. */
  covers(result: unknown): boolean {
    if (!this.readSecret || typeof result === 'boolean') return false;
    const isText = typeof result === 'string' || typeof result === 'number';
    return !isText || !this.#shown.some((text) => text.split(REDACTED).some((part) => part.includes(String(result))));
  }

  watch(source: Source, secretNames: ReadonlySet<string>): Source {
    const noted = (name: string, text: string | undefined): string | undefined => {
      this.note(secretNames.has(name) || isSecretName(name) || source.isSecret?.(name) === true, text);
      return text;
    };
    return extendSource(source, {
      get: (name) => noted(name, source.get(name)),
      toObject() {
        const all = source.toObject();
        for (const [name, text] of Object.entries(all)) noted(name, text);
        return all;
      },
    });
  }

  /** A message of the function's own. The secrets that it read are masked in it. */
  mask(message: string): string {
    const texts = this.#secrets.flatMap(textsIn);
    const whole = texts
      .sort((a, b) => b.length - a.length)
      .reduce((masked, text) => masked.replaceAll(text, '\0'), message);
    return whole.replaceAll('\0', REDACTED);
  }

  describe(error: unknown): string {
    return this.readSecret ? 'its message is hidden, since it read a secret' : messageOf(error);
  }
}
