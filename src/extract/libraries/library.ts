import { isUpperCaseName } from '../../internal.js';
import { inner } from '../../source-analysis/index.js';
import { factsAround, factsOfCallee } from '../facts/around.js';
import { commentAbove } from '../facts/comments.js';
import { choosingFrom, defaultingTo, type Facts, mergeFacts, numberIn, OPTIONAL, textIn } from '../facts/facts.js';
import { isCall } from '../syntax/tree.js';
import { entriesAt, isEnvironment, membersOf } from '../trace/members.js';
import {
  type Entry,
  ENVIRONMENT,
  type Expression,
  type Operand,
  ofKind,
  type Step,
  type Value,
  valuesOf,
} from '../trace/values.js';

const MAX_NESTING = 3;

/** A variable that a library is told about. Its name is `undefined` when it is computed at run time. */
export interface Declared {
  readonly name: string | undefined;
  readonly at: Expression;
  readonly facts: Facts;
  /** One use of the variable, which says less than a declaration does. */
  readonly isRead?: boolean;
}

/** A call of a library's function, and the steps that led to it. */
export interface LibraryCall extends Required<Step> {
  readonly steps: readonly Step[];
  /** Looks for reads in a function that the library will call with the environment. */
  readonly callWithEnvironment: (callback: Operand | undefined) => void;
}

/** Reads a validator of whichever library it comes from. */
export interface Validators {
  readonly factsIn: (validator: Operand | undefined) => Facts;
  /** The entries of an object's schema, or of a plain object of validators. */
  readonly shapeIn: (schema: Operand | undefined) => Field[];
}

export type Field = Entry & { readonly isOptional?: boolean };

export interface Library {
  readonly modules: RegExp;
  /** `undefined` when the call is not one that declares variables. */
  declaredBy(call: LibraryCall, validators: Validators): Declared[] | undefined;
  /** For a library of validators: what one of them says, and the fields of one for an object. */
  factsOf?(steps: readonly Step[], validators: Validators): Facts;
  shapeOf?(steps: readonly Step[], validators: Validators): Field[];
}

export type Rule = Facts | ((args: readonly Operand[]) => Facts);
export type Rules = Readonly<Record<string, Rule>>;

export const RULES = {
  default: ([value]) => defaultingTo(value),
  choices: ([values]) => choosingFrom([values]),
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

export function factsOfSteps(steps: readonly Step[], rules: Rules): Facts {
  const ruleFor = (name: string): Rule | undefined => (Object.hasOwn(rules, name) ? rules[name] : undefined);
  return mergeFacts(
    ...steps.map(({ name, args = [] }) => {
      const rule = ruleFor(name);
      return typeof rule === 'function' ? rule(args) : rule;
    }),
  );
}

/** Adds what `.positive()` and `.nonnegative()` say. */
export function withSign(facts: Facts, steps: readonly Step[]): Facts {
  const sign = steps.find(({ name }) => name === 'positive' || name === 'nonnegative')?.name;
  return sign ? { min: sign === 'positive' && facts.type === 'integer' ? 1 : 0, ...facts } : facts;
}

/** Takes an object of options as steps, so that the same rules serve: `{ default: 1 }` is `.default(1)`. */
export function stepsOfOptions(entries: readonly Entry[]): Step[] {
  return entries.map(({ key, value }) => ({ name: key, args: [value] }));
}

export function declaredAt(entry: Entry, facts: Facts, name = entry.key): Declared {
  return { name, at: entry.at, facts: mergeFacts({ comment: commentAbove(entry.at) }, facts) };
}

/** The variables that the first argument names, as in `get('PORT')`. */
export function namedBy(first: Operand | undefined, call: Expression, facts: Facts): Declared[] {
  return (first?.() ?? []).map((value) => ({
    name: value.kind === 'literal' && typeof value.value === 'string' ? value.value : undefined,
    at: ('at' in value ? value.at : undefined) ?? call,
    facts,
  }));
}

/** The same, for a function that only reads: the code around the call may say more. */
export function readBy(first: Operand | undefined, call: Expression, facts: Facts): Declared[] {
  return namedBy(first, call, facts).map((read) => ({
    ...read,
    isRead: true,
    facts: mergeFacts(factsAround(read.name ?? '', call), facts),
  }));
}

export function optionalFields(shape: readonly Field[]): Field[] {
  return shape.map((field) => ({ ...field, isOptional: true }));
}

/** What `{ port: Number(process.env.PORT) }` converts, if the conversion keeps the meaning. */
function convertedIn(input: readonly Value[], key: string): readonly Value[] {
  return entriesAt(input, key).flatMap(({ at: { node, frame } }) => {
    const call = node.type === 'Property' ? inner(node.value) : node;
    return isCall(call) && factsOfCallee(call.callee).type ? valuesOf(call.arguments[0], frame) : [];
  });
}

/** The variables of a shape that is held against the environment, or against `{ port: process.env.PORT }`. */
export function validatedIn(
  input: readonly Value[],
  shape: readonly Field[],
  validators: Validators,
  depth = 0,
): Declared[] | undefined {
  // `clean(process.env)`, by a library that is not known, is taken to keep the names.
  const isCleaned = ofKind('foreign', input).some(({ steps }) => isEnvironment(steps.at(-1)?.args?.[0]?.()));
  const declared = shape.flatMap((field) => {
    const values = membersOf(isCleaned && isUpperCaseName(field.key) ? ENVIRONMENT : input, field.key);
    const [variable] = ofKind('variable', [...values, ...convertedIn(input, field.key)]);
    if (!variable) {
      const sections = depth < MAX_NESTING ? ofKind('table', values) : [];
      const fields = sections.length > 0 ? validators.shapeIn(field.value) : [];
      const mayBeAbsent =
        field.isOptional || (fields.length > 0 && validators.factsIn(field.value).need === 'optional');
      return validatedIn(sections, mayBeAbsent ? optionalFields(fields) : fields, validators, depth + 1) ?? [];
    }
    // In `{ port: process.env.PORT ?? 80 }` the validator never sees the variable unset.
    const isOptional =
      field.isOptional ||
      values.some((value) => value.kind === 'literal' || (value.kind === 'variable' && value.name !== variable.name));
    return [declaredAt(field, mergeFacts(validators.factsIn(field.value), isOptional ? OPTIONAL : {}), variable.name)];
  });
  return declared.length > 0 ? declared : undefined;
}
