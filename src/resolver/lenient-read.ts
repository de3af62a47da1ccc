import { errorFor } from '../errors/errors.js';
import type { Issue } from '../errors/issues.js';
import { warnOnce } from '../errors/warnings.js';
import { currentSettings, type OnInvalid, SETTING_RULES, type Settings } from '../settings/settings.js';
import { type Cell, cellOf, extendSource, type Source } from '../sources/source.js';
import { freshCopy, isImmutable } from '../parsers/copies.js';
import { type Outcome, resolve } from './resolve.js';
import type { Variable } from './spec.js';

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
  #inputs: { readonly cell: Cell; readonly text: string | undefined }[] = [];
  #source: Source | undefined;
  #settings: Settings | undefined;

  constructor(variable: Variable) {
    this.variable = variable;
  }

  read(source: Source): unknown {
    if (source !== this.#source || currentSettings() !== this.#settings) return this.#resolve(source);
    const inputs = this.#inputs;
    for (let index = 0; index < inputs.length; index++) {
      if (inputs[index]!.cell.read() !== inputs[index]!.text) return this.#resolve(source);
    }
    return this.#shared ? this.#value : freshCopy(this.#value);
  }

  #resolve(source: Source): unknown {
    const inputs = new Map<string, string | undefined>();
    const recording = extendSource(source, {
      get: (name) => (inputs.has(name) ? inputs : inputs.set(name, source.get(name))).get(name),
    });
    const { parser, options, fallback } = this.variable;
    const outcome = resolve(this.variable, recording, 'undefined');
    const value = outcome.issue ? this.#tolerate(outcome.issue, outcome) : outcome.value;

    const volatile = parser.isVolatile?.(options) || options.validatedBy || outcome.found?.origin === 'secret file';
    if (volatile) return value;
    const asIs = fallback?.option === 'ifUnset' && value === options.ifUnset;
    this.#source = source;
    this.#settings = currentSettings();
    this.#inputs = [...inputs].map(([name, text]) => ({ cell: cellOf(source, name), text }));
    this.#value = value;
    this.#shared = asIs || isImmutable(value);
    return this.#shared ? value : freshCopy(value);
  }

  #tolerate(issue: Issue, { found }: Outcome): unknown {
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
