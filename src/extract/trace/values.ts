// What an expression may stand for, as far as the source tells. Nothing is ever run.
import type * as ESTree from 'estree';
import type { Node } from '../../source-analysis/index.js';
import type { ParsedSource } from '../syntax/parse-source.js';
import type { ClassNode, FunctionNode } from '../syntax/tree.js';

export type Literal = string | number | boolean | undefined;

/** An expression's possible values, worked out when they are asked for. */
export type Operand = () => readonly Value[];

export interface Expression {
  readonly node: Node;
  readonly frame: Frame;
}

/** A property of an object, a member of a class or an enum, or an export. */
export interface Entry {
  readonly key: string;
  readonly at: Expression;
  readonly value: Operand;
  /** A later spread may replace it. */
  readonly isDefault?: boolean;
}

export interface Table {
  readonly kind: 'table';
  readonly entries: readonly Entry[];
  /** What else it takes entries from: spreads, `export *`, a base class. */
  readonly bases: readonly Operand[];
}

/** A member that is taken from a library, with its arguments if it is called. */
export interface Step {
  readonly name: string;
  readonly args?: readonly Operand[];
  readonly at?: Expression;
}

/** Something from outside the project: `z.string().url()` is three steps into zod. A global's module is `''`. */
export interface Foreign {
  readonly kind: 'foreign';
  readonly module: string;
  readonly steps: readonly Step[];
}

export type Value =
  | Table
  | Foreign
  // `at` is the call that passed it to a function: that is where a wrapper's variable is named.
  // `isFileOf` marks a text built as `name + '_FILE'`.
  | { readonly kind: 'literal'; readonly value: Literal; readonly at?: Expression; readonly isFileOf?: boolean }
  // `isAnyName` marks the key in a loop over the environment.
  | { readonly kind: 'unknown'; readonly at?: Expression; readonly isAnyName?: boolean }
  // `isCamelCased` marks a copy that has BOT_TOKEN as `botToken`.
  | { readonly kind: 'environment'; readonly isCamelCased?: boolean }
  | { readonly kind: 'variable'; readonly name: string }
  | { readonly kind: 'list'; readonly items: readonly Operand[] }
  | { readonly kind: 'function'; readonly node: FunctionNode; readonly frame: Frame }
  | { readonly kind: 'class'; readonly node: ClassNode; readonly frame: Frame }
  | { readonly kind: 'proxy'; readonly handler: Operand; readonly target: Operand };

export interface Project {
  evaluate(node: Node, frame: Frame): readonly Value[];
  importFrom(specifier: string, frame: Frame): Value;
  /** Counts work other than `evaluate` against the limit. */
  spend(steps: number): void;
  isSpent(): boolean;
}

/** A file, or one call of a function in it, or one instance of a class in it. */
export interface Frame {
  readonly project: Project;
  readonly file: string;
  readonly source: ParsedSource;
  /** The program, the function or the class. */
  readonly node: Node;
  /** The frame in which the function or the class was written. */
  readonly outer?: Frame;
  readonly args?: readonly Operand[];
  readonly call?: Expression;
  readonly self?: Operand;
  readonly known: Map<Node, readonly Value[]>;
}

const MAX_VALUES = 2000;

export const UNKNOWN: readonly Value[] = [{ kind: 'unknown' }];
export const ENVIRONMENT: readonly Value[] = [{ kind: 'environment' }];
export const ANY_NAME: readonly Value[] = [{ kind: 'unknown', isAnyName: true }];
export const NOTHING: readonly Value[] = [{ kind: 'literal', value: undefined }];

export function literal(value: Literal, at?: Expression): Value {
  return { kind: 'literal', value, at };
}

/** Each value once. Too many are as good as unknown. */
export function distinct(values: readonly Value[]): readonly Value[] {
  const once = values.length > 1 ? [...new Set(values)] : values;
  return once.length <= MAX_VALUES ? once : UNKNOWN;
}

export function valuesOf(node: ESTree.Node | null | undefined, frame: Frame): readonly Value[] {
  return node ? frame.project.evaluate(node as Node, frame) : NOTHING;
}

/** Works values out once. What depends on itself is unknown. */
export function lazily(find: Operand): Operand {
  let values: readonly Value[] | undefined;
  return () => {
    if (values) return values;
    values = UNKNOWN;
    return (values = find());
  };
}

export function operandOf(node: ESTree.Node | null | undefined, frame: Frame): Operand {
  return lazily(() => valuesOf(node, frame));
}

/** Works out a node's values once in a frame. */
export function knownIn(frame: Frame, node: Node, find: () => readonly Value[]): readonly Value[] {
  if (!frame.known.has(node)) frame.known.set(node, UNKNOWN).set(node, find());
  return frame.known.get(node)!;
}

export function frameWithin(outer: Frame, own: Pick<Frame, 'node' | 'args' | 'call' | 'self'>): Frame {
  const { project, file, source } = outer;
  return { project, file, source, outer, known: new Map(), ...own };
}

export function ofKind<Kind extends Value['kind']>(
  kind: Kind,
  values: readonly Value[] = [],
): Extract<Value, { kind: Kind }>[] {
  return values.filter((value): value is Extract<Value, { kind: Kind }> => value.kind === kind);
}

/** The value, where there can be just one. */
export function literalIn(operand: Operand | undefined): Literal {
  const [first, ...others] = operand?.() ?? [];
  return first?.kind === 'literal' && others.length === 0 ? first.value : undefined;
}

/** `zod:z.string().url()`, to match against. */
export function pathOf({ module, steps }: Foreign): string {
  return `${module}:${steps.map(({ name, args }) => (args ? `${name}()` : name)).join('.')}`;
}
