import { failDefinition } from '../errors/errors.js';
import { resolveIfSet, resolveUnset, valueOrThrow } from '../resolver/resolve.js';
import type {
  AnySpec,
  ExpectedSpec,
  InnerValueOf,
  Kind,
  KindOf,
  OptionsOfKind,
  OrText,
  SpecOrDraft,
  SpecParameter,
  TypeOption,
} from '../resolver/check-types.js';
import type { SetValue, Spec, TypeOf, UnsetValue } from '../resolver/spec-types.js';
import { coerceDefault, compileComputedSpec, expandSpec } from '../resolver/spec.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { processSource } from '../sources/process-source.js';
import { refuseField } from './class-fields.js';

interface Accessor {
  get(this: object): unknown;
  set(this: object, value: unknown): void;
}

/** `never` for a misspelt type, which has an error of its own. */
type AccessorValue<S> = [string extends S ? 'string' : KindOf<TypeOf<S>>] extends ['an unknown type']
  ? never
  : SetValue<TypeOf<S>, S> | UnsetValue<S, S extends { readonly required: false } ? undefined : never>;

type WithComputedDefault<Options> = Options extends { readonly default?: infer Value }
  ? Omit<Options, 'default'> & {
      /** A value of the type, text that parses as one, or a function that returns either at each read. */
      readonly default?: Value | (() => Value | undefined) | undefined;
    }
  : never;

type AccessorTable<Inner> = { [K in Kind]: TypeOption & WithComputedDefault<OptionsOfKind<K, Inner>> };

type ExpectedAccessorSpec<S> = ExpectedSpec<S, AccessorTable<InnerValueOf<S>>>;

type CheckedAccessorSpec<S, Draft> = SpecParameter<
  S,
  Draft,
  ExpectedAccessorSpec<SpecOrDraft<S, Draft>>,
  Spec | WithComputedDefault<Spec>
>;

type MustHold<Declared, Value> = [Value] extends [Declared]
  ? unknown
  : "the declared type cannot hold the variable's value";

/** Under `experimentalDecorators`, `Context` is the member's key, and the type of a private member is hidden. */
type DecoratedTarget<Target, Context, Value> =
  Context extends ClassAccessorDecoratorContext<infer _This, infer Declared>
    ? MustHold<Declared, Value>
    : Target & (Context extends keyof Target ? MustHold<Target[Context], Value> : unknown);

/**
 * Decorates a member whose declared type can hold `Value`. One signature serves standard decorators and
 * `experimentalDecorators`, since an error about overloads is long.
 */
export interface AccessorDecorator<Value> {
  <Target extends object, Context extends string | symbol | { readonly kind: 'accessor' }>(
    target: DecoratedTarget<Target, Context, Value>,
    context: Context,
    descriptor?: PropertyDescriptor,
  ): Context extends ClassAccessorDecoratorContext<infer This, infer Declared>
    ? ClassAccessorDecoratorResult<This, Declared>
    : void;
}

/** An instance comes before its class, and a class before the one that it extends. */
function* ownersOf(start: object): Generator<object> {
  for (let owner: object | null = start; owner; owner = Reflect.getPrototypeOf(owner)) {
    yield owner;
    if (Object.hasOwn(owner, 'constructor')) yield owner.constructor;
  }
}

function createAccessor(name: string, spec: unknown = 'string'): Accessor {
  const variable = compileComputedSpec(name, expandSpec(name, spec));
  const computeDefault = variable.computeDefault as (() => unknown) | undefined;
  const policy = variable.options.required === false ? 'undefined' : 'missing';
  function read(): unknown {
    const source = processSource();
    const outcome = resolveIfSet(variable, source);
    if (outcome.status !== 'unset') return valueOrThrow(outcome);
    const computed = variable.required ? undefined : computeDefault?.();
    if (computed === undefined) return valueOrThrow(resolveUnset(variable, source, policy));
    noteResolved(name, computed, variable.secrecy);
    return coerceDefault(variable, computed);
  }
  // A bad value stops the program as the class is defined, not at some later first use.
  read();
  const overrides = new WeakMap<object, unknown>();
  return {
    get() {
      for (const owner of ownersOf(this)) if (overrides.has(owner)) return overrides.get(owner);
      return read();
    },
    set(value) {
      if (value === undefined) overrides.delete(this);
      else overrides.set(this, value);
    },
  };
}

/**
 * Makes a class's `accessor` read a variable, which is checked when the class is defined. Under
 * `experimentalDecorators` it also takes a `declare` field. Assigning overrides the variable for that instance or
 * class, and assigning `undefined` ends the override.
 *
 * @example
 * class Client {
 *   @fromEnv('TIMEOUT', { as: 'duration', default: '30s' }) accessor timeout!: number;
 * }
 */
export function fromEnv<const S extends AnySpec = undefined, const Draft extends AnySpec = S>(
  name: string,
  spec?: CheckedAccessorSpec<S, Draft>,
): AccessorDecorator<AccessorValue<OrText<S>>> {
  const misplaced = (): never =>
    failDefinition('has @fromEnv on something that is not an accessor. Write `accessor` before the name', name);
  return ((target: object, context: DecoratorContext | string | symbol | undefined, found?: PropertyDescriptor) => {
    // Under experimentalDecorators, the second argument is the key.
    if (typeof context === 'string' || typeof context === 'symbol') {
      if (typeof found === 'number' || typeof found?.value === 'function') misplaced();
      // Babel passes a descriptor for a field too, and defines no field once that is replaced.
      if (!found && typeof target !== 'function') refuseField(target.constructor, context, name);
      return { ...createAccessor(name, spec), configurable: true };
    }
    if (context?.kind !== 'accessor') misplaced();
    const init = (initial: unknown): undefined =>
      initial === undefined
        ? undefined
        : failDefinition('has an accessor with an initializer: use default instead', name);
    return { ...createAccessor(name, spec), init };
  }) as AccessorDecorator<AccessorValue<S>>;
}

/**
 * `@fromEnv` without decorators. It defines `property` on the class and on its instances.
 *
 * @example
 * configAccessor(Client, 'timeout', 'TIMEOUT', { as: 'duration', default: '30s' });
 */
export function configAccessor<const S extends AnySpec = undefined, const Draft extends AnySpec = S>(
  Class: abstract new (...parameters: never[]) => unknown,
  property: string,
  name: string,
  spec?: CheckedAccessorSpec<S, Draft>,
): void {
  if (typeof Class !== 'function' || !Class.prototype) failDefinition('takes a class first', 'configAccessor()');
  if (Array.isArray(property)) {
    failDefinition('takes one property, since it reads one variable. Call it once for each', 'configAccessor()');
  }
  refuseField(Class, property, name);
  const descriptor = { ...createAccessor(name, spec), configurable: true };
  Object.defineProperty(Class.prototype, property, descriptor);
  // A class keeps its own name and length.
  if (!(property in Function.prototype)) Object.defineProperty(Class, property, descriptor);
}
