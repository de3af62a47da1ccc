import { errorFor } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { warnOnce } from '../errors/warnings.js';
import { currentSettings, type OnInvalid, SETTING_RULES, type Settings } from '../settings/settings.js';
import { extendSource, type Source, type Watch, watchByReading } from '../sources/source.js';
import { freshCopy, isImmutable } from '../parsers/copies.js';
import { type Outcome, resolve } from './resolve.js';
import type { Variable } from './spec.js';

export const LENIENT_RULES = { onInvalid: SETTING_RULES.onInvalid };

function isBadText({ code }: Issue): boolean {
  return code === 'invalid' || code === 'not-allowed';
}

/** Reads one variable as helpers and namespaces do, following `onInvalid`. It caches the value until a text changes. */
export class LenientRead {
  readonly variable: Variable;
  #value: unknown;
  /** A value that callers could change is copied for each of them. */
  #needsCopy = false;
  /** Watches every variable that went into the value: its own, and any `_FILE` or list of truthy words. */
  #inputs: Watch | undefined;
  #source: Source | undefined;
  #settings: Settings | undefined;

  constructor(variable: Variable) {
    this.variable = variable;
  }

  read(source: Source): unknown {
    const isCurrent = source === this.#source && currentSettings() === this.#settings && this.#inputs!.isUnchanged();
    if (!isCurrent) return this.#resolve(source);
    return this.#needsCopy ? freshCopy(this.#value) : this.#value;
  }

  #resolve(source: Source): unknown {
    const inputs = new Map<string, string | undefined>();
    const recording = extendSource(source, {
      get: (name) => (inputs.has(name) ? inputs : inputs.set(name, source.get(name))).get(name),
    });
    const { parser, options, fallback } = this.variable;
    const outcome = resolve(this.variable, recording, 'undefined');
    const value = outcome.issue ? this.#handleIssue(outcome.issue, outcome) : outcome.value;

    const volatile = parser.isVolatile?.(options) || options.validatedBy || outcome.found?.origin === 'secret file';
    if (volatile) return value;
    const isIfUnset = fallback?.option === 'ifUnset' && value === options.ifUnset;
    this.#source = source;
    this.#settings = currentSettings();
    this.#inputs = source.watch?.(inputs) ?? watchByReading(source, inputs);
    this.#value = value;
    this.#needsCopy = !isIfUnset && !isImmutable(value);
    return this.#needsCopy ? freshCopy(value) : value;
  }

  #handleIssue(issue: Issue, { found }: Outcome): unknown {
    const { name, options, required, fallback } = this.variable;
    const onInvalid = (options.onInvalid as OnInvalid | undefined) ?? currentSettings().onInvalid;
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
