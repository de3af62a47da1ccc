// The values of an abstract interpreter: what an expression may evaluate to. The app's code is never run.
import type * as ESTree from 'estree';
import type { Node } from '../../source-analysis/index.js';
import type { ParsedSource } from '../syntax/parse-source.js';
import type { ClassNode, FunctionNode } from '../syntax/nodes.js';

export type Literal = string | number | boolean | undefined;

/** An expression's possible values, computed on demand. */
export type LazyValues = () => readonly StaticValue[];

export interface NodeInFrame {
  readonly node: Node;
  readonly frame: Frame;
}

/** A property of an object, a member of a class or an enum, or an export. */
export interface ObjectEntry {
  readonly key: string;
  readonly at: NodeInFrame;
  readonly value: LazyValues;
  /** A later spread may replace it. */
  readonly isDefault?: boolean;
}

export interface ObjectValue {
  readonly kind: 'object';
  readonly entries: readonly ObjectEntry[];
  /** The objects that it inherits entries from: spreads, `export *`, a base class. */
  readonly bases: readonly LazyValues[];
}

/** One member access in a chain on a library's export, with its arguments if it is called. */
export interface ChainStep {
  readonly name: string;
  readonly args?: readonly LazyValues[];
  readonly at?: NodeInFrame;
}

/** A value from outside the project: `z.string().url()` is three steps from zod. A global's module is `''`. */
export interface LibraryValue {
  readonly kind: 'library';
  readonly module: string;
  readonly steps: readonly ChainStep[];
}

export type StaticValue =
  | ObjectValue
  | LibraryValue
  // `at` is the call that passed it to a function: that is where a wrapper's variable is named.
  // `isFileOf` marks a text built as `name + '_FILE'`.
  | { readonly kind: 'literal'; readonly value: Literal; readonly at?: NodeInFrame; readonly isFileOf?: boolean }
  // `isAnyName` marks the key in a loop over the environment.
  | { readonly kind: 'unknown'; readonly at?: NodeInFrame; readonly isAnyName?: boolean }
  // `isCamelCased` marks a copy that has BOT_TOKEN as `botToken`.
  | { readonly kind: 'environment'; readonly isCamelCased?: boolean }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'list'; readonly items: readonly LazyValues[] }
  | { readonly kind: 'function'; readonly node: FunctionNode; readonly frame: Frame }
  | { readonly kind: 'class'; readonly node: ClassNode; readonly frame: Frame }
  | { readonly kind: 'proxy'; readonly handler: LazyValues; readonly target: LazyValues };

export interface Evaluator {
  evaluate(node: Node, frame: Frame): readonly StaticValue[];
  importFrom(specifier: string, frame: Frame): StaticValue;
  /** Counts work other than `evaluate` against the limit. */
  spend(steps: number): void;
  isOverBudget(): boolean;
}

/** A file, or one call of a function in it, or one instance of a class in it. */
export interface Frame {
  readonly project: Evaluator;
  readonly file: string;
  readonly source: ParsedSource;
  /** The program, the function or the class. */
  readonly node: Node;
  /** The frame in which the function or the class was written. */
  readonly outer?: Frame;
  readonly args?: readonly LazyValues[];
  readonly call?: NodeInFrame;
  readonly self?: LazyValues;
  readonly known: Map<Node, readonly StaticValue[]>;
}

const MAX_VALUES = 2000;

export const UNKNOWN: readonly StaticValue[] = [{ kind: 'unknown' }];
export const ENVIRONMENT: readonly StaticValue[] = [{ kind: 'environment' }];
export const ANY_NAME: readonly StaticValue[] = [{ kind: 'unknown', isAnyName: true }];
export const UNDEFINED: readonly StaticValue[] = [{ kind: 'literal', value: undefined }];

export function literal(value: Literal, at?: NodeInFrame): StaticValue {
  return { kind: 'literal', value, at };
}

/** Removes duplicates. More than `MAX_VALUES` values count as unknown. */
export function distinct(values: readonly StaticValue[]): readonly StaticValue[] {
  const once = values.length > 1 ? [...new Set(values)] : values;
  return once.length <= MAX_VALUES ? once : UNKNOWN;
}

export function valuesOf(node: ESTree.Node | null | undefined, frame: Frame): readonly StaticValue[] {
  return node ? frame.project.evaluate(node as Node, frame) : UNDEFINED;
}

/** Computes values once. A value that depends on itself is unknown. */
export function once(find: LazyValues): LazyValues {
  let values: readonly StaticValue[] | undefined;
  return () => {
    if (values) return values;
    values = UNKNOWN;
    return (values = find());
  };
}

export function lazyValuesOf(node: ESTree.Node | null | undefined, frame: Frame): LazyValues {
  return once(() => valuesOf(node, frame));
}

/** Computes a node's values once for each frame. */
export function cachedInFrame(frame: Frame, node: Node, find: () => readonly StaticValue[]): readonly StaticValue[] {
  if (!frame.known.has(node)) frame.known.set(node, UNKNOWN).set(node, find());
  return frame.known.get(node)!;
}

export function frameWithin(outer: Frame, own: Pick<Frame, 'node' | 'args' | 'call' | 'self'>): Frame {
  const { project, file, source } = outer;
  return { project, file, source, outer, known: new Map(), ...own };
}

export function ofKind<Kind extends StaticValue['kind']>(
  kind: Kind,
  values: readonly StaticValue[] = [],
): Extract<StaticValue, { kind: Kind }>[] {
  return values.filter((value): value is Extract<StaticValue, { kind: Kind }> => value.kind === kind);
}

/** The literal, if it is the only possible value. */
export function literalIn(lazy: LazyValues | undefined): Literal {
  const [first, ...others] = lazy?.() ?? [];
  return first?.kind === 'literal' && others.length === 0 ? first.value : undefined;
}

/** A library value as text for patterns to match, such as `zod:z.string().url()`. */
export function pathOf({ module, steps }: LibraryValue): string {
  return `${module}:${steps.map(({ name, args }) => (args ? `${name}()` : name)).join('.')}`;
}
