import { errorFor, failDefinition } from '../errors/errors.js';
import { host } from '../host/index.js';
import { dumpFor, refuseValue } from '../resolver/dump.js';
import { LENIENT_RULES, LenientRead } from '../resolver/lenient-read.js';
import { lookUp } from '../resolver/lookup.js';
import { convert } from '../resolver/resolve.js';
import { compileSpec, expandSpec, type Variable } from '../resolver/spec.js';
import { rule } from '../settings/options.js';
import { processSource } from '../sources/process-source.js';
import { isFalsey } from '../types/booleans.js';
import { trimAndUnquote } from '../types/convert.js';
import { customType, type TypeDefinition } from '../types/custom.js';
import { stringType } from '../types/strings.js';

const FILTER_RULES = { ...LENIENT_RULES, writable: rule.boolean, load: rule.function, dump: rule.function };

function compileFilter(name: string, filter: unknown): Variable {
  const spec = expandSpec(name, filter);
  const { load, dump } = spec as { load?: (text: string) => unknown; dump?: (value: unknown) => string };
  if (load === undefined) return compileSpec(name, spec, FILTER_RULES);
  if (spec.as !== undefined) failDefinition('has both as and load', name);
  // Only the text is passed, so that JSON.parse and parseInt work as they are.
  const definition: TypeDefinition<unknown> = {
    parse: (text) => load(text),
    dump: dump && ((value) => dump(value)),
    options: [],
    expected: 'text that its load function accepts',
  };
  return compileSpec(name, spec, FILTER_RULES, { ...customType('load', definition), clean: (text) => text });
}

/** One variable of a namespace. */
export class Property extends LenientRead {
  constructor(name: string, filter: unknown = { writable: true }) {
    super(compileFilter(name, filter));
  }

  get value(): unknown {
    return this.read(processSource());
  }

  get isOn(): boolean {
    const source = processSource();
    const text = trimAndUnquote(lookUp(this.variable, source)?.text ?? '');
    return text.trim() !== '' && !isFalsey(text, this.variable.options, source);
  }

  get isSecret(): boolean {
    return this.variable.secret || (lookUp(this.variable, processSource())?.secret ?? false);
  }

  /** `null` and `undefined` unset it. A value that would not read back is refused, and nothing is written. */
  write(value: unknown): void {
    const { name, options, secret } = this.variable;
    if (options.writable !== true)
      failDefinition('is read-only in this namespace. Declare it with writable: true', name);
    if (value === undefined || value === null) return void Reflect.deleteProperty(host.environment(), name);

    const text = this.#toText(value);
    if (text.includes('\0')) refuseValue(this.variable, 'A variable cannot hold a NUL character');
    const { issue } = convert(this.variable, { text, key: name, origin: 'variable', secret }, processSource());
    if (issue) throw errorFor(issue);
    host.environment()[name] = text;
  }

  #toText(value: unknown): string {
    const { type, options } = this.variable;
    if (options.dump && !options.load) return String((options.dump as (value: unknown) => unknown)(value));
    return type === stringType ? String(value) : dumpFor(this.variable, value, processSource());
  }
}
