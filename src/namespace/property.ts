import { errorFor, failDefinition } from '../errors/errors.js';
import { host } from '../host/index.js';
import { dumpFor, refuseValue } from '../resolver/dump.js';
import { LENIENT_RULES, LenientRead } from '../resolver/lenient-read.js';
import { lookUp } from '../resolver/lookup.js';
import { convert } from '../resolver/resolve.js';
import { compileSpec, expandSpec, type Variable } from '../resolver/spec.js';
import type { Secrecy } from '../secrecy/secrecy.js';
import { rule } from '../settings/options.js';
import { processSource } from '../sources/process-source.js';
import { booleanParser, isFalsey } from '../parsers/booleans.js';
import { trimAndUnquote } from '../parsers/convert.js';
import { customParser, refusing, type TypeDefinition } from '../parsers/custom.js';
import { stringParser } from '../parsers/strings.js';
import { attempt, Refusal } from '../parsers/parser.js';
import type { Dumped } from './namespace-types.js';

const FILTER_RULES = { ...LENIENT_RULES, writable: rule.boolean, load: rule.function, dump: rule.function };

/** A filter that is declared as `name?`. With no type or `load` of its own, it is true unless its text is falsey. */
const PREDICATE: typeof booleanParser = {
  ...booleanParser,
  parse: (text, options, source) => !isFalsey(text, options, source),
};

function compileFilter(name: string, filter: unknown, isPredicate: boolean): Variable {
  const spec = expandSpec(name, filter);
  const { load, dump } = spec as { load?: (text: string) => unknown; dump?: (value: unknown) => unknown };
  if (load === undefined)
    return compileSpec(name, spec, FILTER_RULES, isPredicate && spec.as === undefined ? PREDICATE : undefined);
  if (spec.as !== undefined) failDefinition('has both as and load', name);
  // Only the text is passed, so that JSON.parse and parseInt work as they are.
  const definition: TypeDefinition<unknown> = {
    parse: (text) => load(text),
    dump: dump && ((value) => String(dump(value))),
    options: [],
    expected: 'text that its load function accepts',
  };
  return compileSpec(name, spec, FILTER_RULES, { ...customParser('load', definition), clean: (text) => text });
}

/** One variable of a namespace. */
export class Property extends LenientRead {
  constructor(name: string, filter: unknown = { writable: true }, isPredicate = false) {
    super(compileFilter(name, filter, isPredicate));
  }

  get value(): unknown {
    return this.read(processSource());
  }

  get isOn(): boolean {
    const source = processSource();
    const lookup = lookUp(this.variable, source);
    const text = lookup.status === 'set' ? trimAndUnquote(lookup.text) : '';
    return text.trim() !== '' && !isFalsey(text, this.variable.options, source);
  }

  get secrecy(): Secrecy {
    const lookup = lookUp(this.variable, processSource());
    return (lookup.status === 'set' ? lookup : this.variable).secrecy;
  }

  /** `null` and `undefined` unset it, also from `dump`. A value that would not read back is refused, and nothing is written. */
  write(value: unknown): void {
    const { name, options, secrecy } = this.variable;
    if (options.writable !== true)
      failDefinition('is read-only in this namespace. Declare it with writable: true', name);
    const text = value === undefined || value === null ? undefined : this.#toText(value);
    if (text === undefined) return void Reflect.deleteProperty(host.environment(), name);
    if (text.includes('\0')) refuseValue(this.variable, 'A variable cannot hold a NUL character');
    const { issue } = convert(
      this.variable,
      { status: 'set', text, key: name, origin: 'variable', secrecy },
      processSource(),
    );
    if (issue) throw errorFor(issue);
    host.environment()[name] = text;
  }

  #toText(value: unknown): string | undefined {
    const { parser, options } = this.variable;
    const dump = options.dump as ((value: unknown) => Dumped) | undefined;
    if (!dump) return parser === stringParser ? String(value) : dumpFor(this.variable, value, processSource());
    const dumped = options.load ? attempt(() => refusing(() => dump(value))) : dump(value);
    return dumped instanceof Refusal ? refuseValue(this.variable, undefined) : dumped?.toString();
  }
}
