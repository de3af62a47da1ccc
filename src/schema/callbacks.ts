// Calls the functions in a schema (`default`, `required`, `validate` and `derive`), and tracks what each one reads.
import { EnvError, failDefinition } from '../errors/errors.js';
import { refusePromise } from '../parsers/standard-schema.js';
import { frozenValueOf, type Outcome } from '../resolver/resolve.js';
import { guardSecrets, holdsSecret } from '../secrecy/guard.js';
import { maskCredentials, REDACTED, type Secrecy } from '../secrecy/secrecy.js';
import { isSet } from '../support/objects.js';
import { messageOf } from '../support/wording.js';
import { isSection } from './compile-schema.js';
import { type LoadedSection, secrecyOfMember, undeclaredGuard } from './config.js';
import type { PartialConfig } from './schema-types.js';

/** Ends a callback that read a value which is unknown, or which has an issue of its own. */
class UnknownValueRead extends Error {}

export function stopCallback(): never {
  throw new UnknownValueRead();
}

/** The ways in which a value, or a part of it, ends up in a template string. */
function textsIn(value: unknown): string[] {
  if (typeof value === 'string') {
    const password = /\/\/[^/@:]*:(.+)@/.exec(value)?.[1] ?? '';
    return [value, JSON.stringify(value).slice(1, -1), password].filter(Boolean);
  }
  if (value instanceof URL) return textsIn(value.href);
  if (typeof value !== 'object' || value === null) return typeof value === 'boolean' ? [] : [String(value)];
  return (isSet(value) ? [...value] : Object.values(value)).flatMap(textsIn);
}

/** One run of a callback. Once it has read a secret, whatever it returns or throws may hold a part of that secret. */
export class CallbackRun {
  result: unknown;
  /** The callback was stopped, because it read a value that is not known. */
  readUnknown = false;
  /** The first missing value that the callback read under `allowMissing`. */
  readMissing: Outcome | undefined;
  /** What the callback gets in place of a missing value. */
  standIn: unknown;
  readonly #secrets: unknown[] = [];
  /** The texts that the callback read, as a printed config would show them. */
  readonly #shownTexts: string[] = [];

  noteRead(value: unknown, secrecy: Secrecy): void {
    const isSecret = holdsSecret(value, secrecy);
    if (isSecret) this.#secrets.push(value);
    if (typeof value !== 'string' && !(value instanceof URL)) return;
    this.#shownTexts.push(isSecret ? maskCredentials(String(value), secrecy) : String(value));
  }

  /** Whether a result may hold a part of a secret. A boolean cannot, nor can text that the config prints anyway. */
  mayHoldSecret(result: unknown): boolean {
    if (this.#secrets.length === 0 || typeof result === 'boolean') return false;
    if (typeof result !== 'string' && typeof result !== 'number') return true;
    return !this.#shownTexts.some((text) => text.split(REDACTED).some((part) => part.includes(String(result))));
  }

  /** Masks the secrets that the callback read in a message that it wrote. */
  mask(message: string): string {
    const longestFirst = this.#secrets.flatMap(textsIn).sort((a, b) => b.length - a.length);
    return longestFirst.reduce((masked, text) => masked.replaceAll(text, '\0'), message).replaceAll('\0', REDACTED);
  }

  describeError(error: unknown): string {
    return this.#secrets.length > 0 ? 'its message is hidden, since it read a secret' : messageOf(error);
  }
}

/** The callbacks of one load. They nest, since reading a value may run the callback that computes it. */
export class Callbacks {
  readonly #running: CallbackRun[] = [];
  readonly #views = new WeakMap<LoadedSection, PartialConfig>();

  /** `owner` is the variable or schema that has the callback, and `option` the option that holds it. */
  run(owner: string, option: string, callback: (run: CallbackRun) => unknown): CallbackRun {
    const run = new CallbackRun();
    this.#running.push(run);
    try {
      run.result = refusePromise(callback(run), option, owner);
    } catch (error) {
      if (error instanceof UnknownValueRead) run.readUnknown = true;
      // Under allowMissing the callback got undefined for a required value. Ignore the error that causes.
      else if (run.readMissing) return run;
      else if (error instanceof EnvError) throw error;
      else failDefinition(`has a ${option} function that threw: ${run.describeError(error)}`, owner);
    } finally {
      this.#running.pop();
    }
    return run;
  }

  /** A finished section, as callbacks get it. */
  viewOf(section: LoadedSection): PartialConfig {
    const { members, otherKeys } = section;
    if (!this.#views.has(section)) {
      const onOther = otherKeys && ((): unknown => this.#read(otherKeys));
      this.#views.set(
        section,
        this.createView([...members.keys()], (key) => members.get(key), onOther),
      );
    }
    return this.#views.get(section)!;
  }

  /** A config whose reads are tracked. `memberAt` may resolve a member when it is first read. */
  createView(
    keys: readonly string[],
    memberAt: (key: string) => Outcome | LoadedSection | undefined,
    onOther?: () => unknown,
  ): PartialConfig {
    const view = Object.create(undeclaredGuard(keys, onOther)) as PartialConfig;
    for (const key of keys)
      Object.defineProperty(view, key, { get: () => this.#read(memberAt(key)!), enumerable: true });
    // A callback may return the view itself as a value of the config, so the view masks its secrets too.
    return guardSecrets(view, (key) => secrecyOfMember(memberAt(key)));
  }

  #read(member: Outcome | LoadedSection): unknown {
    if (isSection<LoadedSection>(member)) return this.viewOf(member);
    if (member.status === 'unknown' || member.status === 'failed') stopCallback();
    const value = frozenValueOf(member);
    const run = this.#running.at(-1);
    run?.noteRead(value, member.secrecy);
    if (!run || member.status !== 'missing') return value;
    run.readMissing ??= member;
    return value ?? run.standIn;
  }
}
