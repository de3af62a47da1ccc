import { isUpperCaseName } from '../../internal.js';
import { unwrap } from '../../source-analysis/index.js';
import { inferFromContext } from '../inference/context.js';
import { typeOfConverter } from '../inference/uses.js';
import { commentAbove } from '../syntax/comments.js';
import {
  withChoicesOf,
  withDefaultOf,
  type InferredSpec,
  mergeSpecs,
  numberIn,
  OPTIONAL,
  textIn,
} from '../inference/inferred-spec.js';
import { babelFields, isCall } from '../syntax/nodes.js';
import { entriesAt, isEnvironment, membersOf } from '../interpreter/members.js';
import {
  type ObjectEntry,
  ENVIRONMENT,
  type NodeInFrame,
  type LazyValues,
  ofKind,
  type ChainStep,
  type StaticValue,
  valuesOf,
} from '../interpreter/values.js';

const MAX_NESTING = 3;

/** A variable that a library is told about. Its name is `undefined` when it is computed at run time. */
export interface DeclaredVariable {
  readonly name: string | undefined;
  readonly at: NodeInFrame;
  readonly inferred: InferredSpec;
  /** The call only reads the variable, and does not declare it. */
  readonly isRead?: boolean;
}

/** A call of a library's function, and the steps that led to it. */
export interface LibraryCall extends Required<ChainStep> {
  readonly steps: readonly ChainStep[];
  /** Looks for reads in a function that the library will call with the environment. */
  readonly callWithEnvironment: (callback: LazyValues | undefined) => void;
}

/** Reads a validator of whichever library it comes from. */
export interface Validators {
  readonly specOf: (validator: LazyValues | undefined) => InferredSpec;
  /** The entries of an object's schema, or of a plain object of validators. */
  readonly fieldsIn: (schema: LazyValues | undefined) => SchemaField[];
}

export type SchemaField = ObjectEntry & { readonly isOptional?: boolean };

export interface Library {
  readonly modules: RegExp;
  /** `undefined` when the call is not one that declares variables. */
  declaredBy(call: LibraryCall, validators: Validators): DeclaredVariable[] | undefined;
  /** For a validation library: the spec that a validator implies, and the fields of an object's validator. */
  inferSpec?(steps: readonly ChainStep[], validators: Validators): InferredSpec;
  listFields?(steps: readonly ChainStep[], validators: Validators): SchemaField[];
}

export type Rule = InferredSpec | ((args: readonly LazyValues[]) => InferredSpec);
export type Rules = Readonly<Record<string, Rule>>;

export const RULES = {
  default: ([value]) => withDefaultOf(value),
  choices: ([values]) => withChoicesOf([values]),
  min: ([value]) => ({ min: numberIn(value) }),
  max: ([value]) => ({ max: numberIn(value) }),
  description: ([text]) => ({ description: textIn(text) }),
} satisfies Rules;

/** Rules that only name a type, from `{ integer: 'int int32' }`. */
export function typeRules(wordsByType: Readonly<Record<string, string>>): Rules {
  const pairs = Object.entries(wordsByType).flatMap(([type, words]) =>
    words.split(' ').map((word) => [word, { type }]),
  );
  return Object.fromEntries(pairs) as Rules;
}

export function inferFromChain(steps: readonly ChainStep[], rules: Rules): InferredSpec {
  const ruleFor = (name: string): Rule | undefined => (Object.hasOwn(rules, name) ? rules[name] : undefined);
  return mergeSpecs(
    ...steps.map(({ name, args = [] }) => {
      const rule = ruleFor(name);
      return typeof rule === 'function' ? rule(args) : rule;
    }),
  );
}

/** Adds what `.positive()` and `.nonnegative()` say. */
export function withSign(inferred: InferredSpec, steps: readonly ChainStep[]): InferredSpec {
  const sign = steps.find(({ name }) => name === 'positive' || name === 'nonnegative')?.name;
  return sign ? { min: sign === 'positive' && inferred.type === 'integer' ? 1 : 0, ...inferred } : inferred;
}

/** Takes an object of options as steps, so that the same rules serve: `{ default: 1 }` is `.default(1)`. */
export function stepsOfOptions(entries: readonly ObjectEntry[]): ChainStep[] {
  return entries.map(({ key, value }) => ({ name: key, args: [value] }));
}

export function declaredAt(entry: ObjectEntry, inferred: InferredSpec, name = entry.key): DeclaredVariable {
  return { name, at: entry.at, inferred: mergeSpecs({ comment: commentAbove(entry.at) }, inferred) };
}

/** The variables that the first argument names, as in `get('PORT')`. */
export function namedBy(first: LazyValues | undefined, call: NodeInFrame, inferred: InferredSpec): DeclaredVariable[] {
  return (first?.() ?? []).map((value) => ({
    name: value.kind === 'literal' && typeof value.value === 'string' ? value.value : undefined,
    at: ('at' in value ? value.at : undefined) ?? call,
    inferred,
  }));
}

/** The same, for a function that only reads: the code around the call may say more. */
export function readBy(first: LazyValues | undefined, call: NodeInFrame, inferred: InferredSpec): DeclaredVariable[] {
  return namedBy(first, call, inferred).map((read) => ({
    ...read,
    isRead: true,
    inferred: mergeSpecs(inferFromContext(read.name ?? '', call), inferred),
  }));
}

export function optionalFields(shape: readonly SchemaField[]): SchemaField[] {
  return shape.map((field) => ({ ...field, isOptional: true }));
}

/** What `{ port: Number(process.env.PORT) }` converts, if the conversion keeps the meaning. */
function convertedIn(input: readonly StaticValue[], key: string): readonly StaticValue[] {
  return entriesAt(input, key).flatMap(({ at: { node, frame } }) => {
    const call = node.type === 'Property' ? unwrap(node.value) : node;
    return isCall(call) && typeOfConverter(call.callee) ? valuesOf(call.arguments[0], frame) : [];
  });
}

/** Adjusts a validator's spec for the `values` that it is given, which `entry` may have converted or filled in. */
function withInput(
  inferred: InferredSpec,
  name: string,
  values: readonly StaticValue[],
  entry?: ObjectEntry,
): InferredSpec {
  const { start, end } = entry ? babelFields(entry.at.node) : { start: 0, end: 0 };
  const input = entry && { file: entry.at.frame.file, start, end };
  const isText = values.some(({ kind }) => kind === 'variable');
  const fallbacks = isText ? values.filter((value) => value.kind !== 'variable' || value.name !== name) : [];
  const isDefaultUnsafe = inferred.isDefaultUnsafe ?? (isText && inferred.refusesText);
  // In `{ port: process.env.PORT ?? 80 }` the validator never sees the variable unset.
  const fallback = fallbacks.length > 0 ? withDefaultOf(() => fallbacks) : {};
  const isFilled = fallback.default !== undefined || fallback.hasComputedDefault;
  return { ...inferred, input, isDefaultUnsafe, ...(isFilled && fallback) };
}

/** The variables that a schema validates, when its input is the environment or `{ port: process.env.PORT }`. */
export function validatedIn(
  input: readonly StaticValue[],
  shape: readonly SchemaField[],
  validators: Validators,
  depth = 0,
): DeclaredVariable[] | undefined {
  // `clean(process.env)`, by a library that is not known, is taken to keep the names.
  const isCleaned = ofKind('library', input).some(({ steps }) => isEnvironment(steps.at(-1)?.args?.[0]?.()));
  const declared = shape.flatMap((field) => {
    const values = membersOf(isCleaned && isUpperCaseName(field.key) ? ENVIRONMENT : input, field.key);
    const [variable] = ofKind('variable', [...values, ...convertedIn(input, field.key)]);
    if (!variable) {
      const sections = depth < MAX_NESTING ? ofKind('object', values) : [];
      const fields = sections.length > 0 ? validators.fieldsIn(field.value) : [];
      const mayBeAbsent =
        field.isOptional || (fields.length > 0 && validators.specOf(field.value).requirement === 'optional');
      return validatedIn(sections, mayBeAbsent ? optionalFields(fields) : fields, validators, depth + 1) ?? [];
    }
    const inferred = withInput(validators.specOf(field.value), variable.name, values, entriesAt(input, field.key)[0]);
    return [
      declaredAt(
        field,
        field.isOptional ? { ...inferred, ...OPTIONAL, isDefaultUnsafe: true } : inferred,
        variable.name,
      ),
    ];
  });
  return declared.length > 0 ? declared : undefined;
}
