import type { Source } from '../sources/source.js';
import { freshCopy, isImmutable } from './copies.js';
import { errorFor } from './errors.js';
import type { Issue } from './issues.js';
import { type Failed, resolve } from './resolve.js';
import { type OnInvalid, SETTING_RULES, type Settings, settings } from './settings.js';
import type { Variable } from './spec.js';
import { warnOnce } from './warnings.js';

export const LENIENT_RULES = { onInvalid: SETTING_RULES.onInvalid };

function isBadText({ code }: Issue): boolean {
  return code === 'invalid' || code === 'not-allowed';
}

/** Reads one variable under the policy of helpers and namespaces, and keeps the value while its text stays. */
export class LenientRead {
  readonly variable: Variable;
  #value: unknown;
  #shared = false;
  /** Every variable that went into the value: its own, and any `_FILE` or list of truthy words. */
  #inputs: (readonly [name: string, text: string | undefined])[] = [];
  #source: Source | undefined;
  #settings: Settings | undefined;
  #version = NaN;

  constructor(variable: Variable) {
    this.variable = variable;
  }

  read(source: Source): unknown {
    const version = source.version();
    const sameContext = source === this.#source && settings === this.#settings;
    if (!sameContext || version !== this.#version) {
      if (!sameContext || !this.#sameInputs(source)) return this.#resolve(source, version);
      this.#version = version;
    }
    return this.#shared ? this.#value : freshCopy(this.#value);
  }

  #sameInputs(source: Source): boolean {
    return this.#inputs.every(([name, text]) => source.get(name) === text);
  }

  #resolve(source: Source, version: number): unknown {
    const inputs = new Map<string, string | undefined>();
    const recording: Source = {
      get: (name) => (inputs.has(name) ? inputs : inputs.set(name, source.get(name))).get(name),
      toObject: () => source.toObject(),
      version: () => version,
      locate: (name) => source.locate?.(name),
    };
    const { type, options, fallback } = this.variable;
    const outcome = resolve(this.variable, recording, 'undefined');
    const value = outcome.issue ? this.#tolerate(outcome) : outcome.value;

    const volatile = type.isVolatile?.(options) || options.validatedBy || outcome.found?.origin === 'secret file';
    if (volatile) return value;
    const asIs = fallback?.origin === 'ifUnset' && value === options.ifUnset;
    [this.#source, this.#settings, this.#version, this.#inputs] = [source, settings, version, [...inputs]];
    [this.#value, this.#shared] = [value, asIs || isImmutable(value)];
    return this.#shared ? value : freshCopy(value);
  }

  #tolerate({ issue, found }: Failed): unknown {
    const { name, options, required, fallback } = this.variable;
    const onInvalid = (options.onInvalid as OnInvalid | undefined) ?? settings.onInvalid;
    if (required || onInvalid === 'throw' || !isBadText(issue)) throw errorFor(issue);
    if (onInvalid === 'warn') {
      warnOnce(
        name,
        found?.text ?? '',
        `${issue.message} ${fallback ? 'The default is used' : 'It is read as unset'}.`,
      );
    }
    return fallback?.value();
  }
}
