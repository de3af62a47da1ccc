// Combines what was inferred at each place that reads or declares a variable.
import type { Finding } from '../search/findings.js';
import { defaultAsText, type InferredSpec } from './inferred-spec.js';
import type { Timing } from './timing.js';
import type { TextUse } from './uses.js';

/** What all the code together shows about one variable. */
export interface VariableUsage extends InferredSpec {
  /** Whether a validator or a config library declares it. */
  readonly isDeclared?: boolean;
  /** The texts that no read can tell from an unset variable. Only these are safe as a default. */
  readonly safeDefaults?: readonly string[];
  /** The text of `default`. */
  readonly defaultText?: string;
  /** Every fallback that some place gives, as text. */
  readonly fallbacks?: readonly string[];
  /** The code converts the text in ways that no single type covers. */
  readonly hasMixedTypes?: boolean;
  /** The texts that the code compares it with. */
  readonly comparedWith?: readonly string[];
  /** The most certain that any of its reads is to run. */
  readonly timing?: Timing;
  /** Whether the code gives the text to a function, as in `client.login(process.env.A)`. */
  readonly isArgument?: boolean;
}

const BOOLEAN_WORD = /^(?:true|false|yes|no|on|off|enabled|disabled|[01yntf])$/i;
const NEARBY_LINES = 10;
const TIMINGS: readonly Timing[] = ['at-start', 'in-function', 'conditional', 'in-script'];

/** The value of a field, if all the specs that have the field agree on it. */
function agreed<Key extends keyof InferredSpec>(all: readonly InferredSpec[], key: Key): InferredSpec[Key] {
  const values = all.map((inferred) => inferred[key]).filter((value) => value !== undefined);
  return new Set(values.map((value) => JSON.stringify(value))).size === 1 ? values[0] : undefined;
}

function requirementOf({ inferred: { requirement }, timing }: Finding): InferredSpec['requirement'] {
  if (requirement !== 'required' && requirement !== 'required-when-used') return requirement;
  const stopsTheApp = timing === 'at-start' || (requirement === 'required' && timing !== 'in-script');
  return stopsTheApp ? 'required' : 'required-when-used';
}

function firstRequirement(
  findings: readonly Finding[],
  order: readonly InferredSpec['requirement'][],
): InferredSpec['requirement'] {
  const all = new Set(findings.map(requirementOf));
  return order.find((requirement) => all.has(requirement));
}

function comparedWords(uses: readonly TextUse[]): string[] {
  return [...new Set(uses.flatMap((use) => (use.kind === 'compared' ? [use.text] : [])))];
}

/** The type that every read accepts. `TRUST_PROXY` has none if it is `true` in one branch and a number in another. */
function typeOfReads(reads: readonly Finding[]): Pick<VariableUsage, 'type' | 'hasMixedTypes'> {
  const uses = reads.flatMap((read) => read.uses);
  const converted = uses.flatMap((use) => (use.kind === 'converted' ? [use.type] : []));
  const types = new Set(converted.length > 0 ? converted : reads.flatMap(({ inferred }) => inferred.type ?? []));
  if (types.has('float')) types.delete('integer');

  const isNumber = types.has('float') || types.has('integer');
  const words = comparedWords(uses).filter((word) => !isNumber || Number.isNaN(Number(word)));
  // `A === '1'` is a switch, but `A === 'on' || A === 'auto'` is not.
  if (words.length > 0) types.add(words.every((word) => BOOLEAN_WORD.test(word)) ? 'boolean' : 'string');
  const [type] = types;
  // A comparison accepts any text, so a boolean is proven only if the text itself goes nowhere else.
  const converting = reads.filter((read) => read.uses.some(({ kind }) => kind === 'converted'));
  const isBesideConversion = ({ file, line }: Finding): boolean =>
    converting.some((other) => other.file === file && Math.abs(other.line - line) <= NEARBY_LINES);
  const takesOtherText = reads.some(
    (read) =>
      !read.inferred.type &&
      read.uses.some(
        (use) => use.kind === 'passed' && (type === 'boolean' || (use.isAlternative && isBesideConversion(read))),
      ),
  );
  const hasMixedTypes = types.size > 1 || (takesOtherText && type !== undefined && !/string/i.test(type));
  return hasMixedTypes ? { type: 'string', hasMixedTypes } : { type };
}

/** A declared string has the type that its `transform` converts it to. */
function declaredType(declarations: readonly Finding[]): string | undefined {
  const declared = declarations.map(({ inferred }) => inferred);
  const type = agreed(declared, 'type');
  if (type !== 'string' || !declared.every(({ uses }) => uses)) return type;
  return typeOfReads(declarations.map((each) => ({ ...each, inferred: {}, uses: each.inferred.uses! }))).type ?? type;
}

/** Whether a read only supplies a declaration, as in t3-env's `runtimeEnv: { A: process.env.A }`. */
function isInputOf({ inferred: { input } }: Finding, read: Finding): boolean {
  return input?.file === read.file && input.start <= read.offset && read.offset < input.end;
}

function safeDefaultsOf(declarations: readonly Finding[], reads: readonly Finding[]): string[] {
  const withInput = declarations.filter(({ inferred }) => inferred.input);
  const [first = [], ...others] = [
    ...declarations.map(({ inferred }) => (inferred.isDefaultUnsafe ? [] : [defaultAsText(inferred) ?? []].flat())),
    ...reads.filter((read) => !withInput.some((each) => isInputOf(each, read))).map((read) => read.safeDefaults),
  ];
  return first.filter((text) => others.every((texts) => texts.includes(text)));
}

/** A declaration, as in a zod schema, outweighs a read. */
export function combineFindings(findings: readonly Finding[]): VariableUsage {
  const declarations = findings.filter(({ isDeclaration }) => isDeclaration);
  const reads = findings.filter(({ isDeclaration }) => !isDeclaration);
  const declared = declarations.map(({ inferred }) => inferred);
  const all = [...declared, ...reads.map(({ inferred }) => inferred)];
  const isTyped = declared.some(({ type, choices }) => type ?? choices);
  const typing = isTyped ? { type: declaredType(declarations) } : typeOfReads(reads);

  // `A ?? ''` only quiets the compiler.
  const withDefault = [declared, all.filter((inferred) => inferred.default !== '')].find((specs) =>
    specs.some((inferred) => inferred.default !== undefined),
  );
  // In `JSON.parse(A ?? '[]')` the fallback is text already, and in `A ? JSON.parse(A) : []` it is not.
  const textOf = (spec: InferredSpec): string | undefined =>
    defaultAsText(typeof spec.default === 'string' ? spec : { ...spec, type: typing.type });
  const texts = new Set(withDefault?.flatMap((spec) => textOf(spec) ?? []));
  return {
    ...typing,
    defaultText: texts.size === 1 ? [...texts][0] : undefined,
    isDeclared: declarations.length > 0,
    isTransformed: declared.some(({ isTransformed }) => isTransformed),
    requirement:
      firstRequirement(declarations, ['optional', 'required']) ??
      firstRequirement(reads, ['required', 'optional', 'required-when-used', 'assumed']) ??
      firstRequirement(declarations, ['required-when-used']),
    isRequiredSometimes: all.some(({ isRequiredSometimes }) => isRequiredSometimes),
    default: agreed(withDefault ?? [], 'default'),
    devDefault: agreed(declared, 'devDefault'),
    hasComputedDefault: all.some(({ hasComputedDefault }) => hasComputedDefault),
    safeDefaults: safeDefaultsOf(declarations, reads),
    fallbacks: all.flatMap((inferred) => [textOf(inferred) ?? [], inferred.devDefault?.toString() ?? []].flat()),
    choices: agreed(declared, 'choices'),
    acceptsEmpty: declared.length > 0 && declared.every(({ acceptsEmpty }) => acceptsEmpty),
    ignoresCase: declared.some(({ ignoresCase }) => ignoresCase),
    // A limit counts a text's length or a number's value, so it holds only for the type that it was given with.
    ...(typing.type &&
      typing.type === agreed(declared, 'type') && { min: agreed(declared, 'min'), max: agreed(declared, 'max') }),
    comparedWith: comparedWords([...reads.flatMap(({ uses }) => uses), ...declared.flatMap(({ uses = [] }) => uses)]),
    timing: TIMINGS.find((timing) => findings.some((each) => each.timing === timing)),
    isArgument: reads.some(({ uses }) => uses.some((use) => use.kind === 'passed' && use.isArgument)),
    description: all.find(({ description }) => description)?.description,
    comment: all.find(({ comment }) => comment)?.comment,
    secret: all.some(({ secret }) => secret),
  };
}
