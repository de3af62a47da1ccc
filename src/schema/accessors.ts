import { failDefinition } from '../errors/errors.js';
import { resolveIfSet, resolveUnset, valueOrThrow } from '../resolver/resolve.js';
import type { BareType, CheckedSpec, SetValue, Spec, TextSpec, TypeOf, UnsetValue } from '../resolver/spec-types.js';
import { coerceDefault, compileComputedSpec, expandSpec } from '../resolver/spec.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { processSource } from '../sources/process-source.js';
import { refuseField } from './class-fields.js';

interface Accessor {
  get(this: object): unknown;
  set(this: object, value: unknown): void;
}

type AccessorValue<S> =
  SetValue<TypeOf<S>, S> | UnsetValue<S, S extends { readonly required: false } ? undefined : never>;

type Computing<S> = S extends { readonly default?: infer Given }
  ? Omit<S, 'default'> & { readonly default?: Given | (() => Given) }
  : never;

/** A spec whose default may be a function, which is called at each read that needs it. */
type AccessorSpec = Spec | Computing<Spec>;

type MustHold<Declared, Value> = [Value] extends [Declared]
  ? unknown
  : { readonly 'the declared type cannot hold': Value };

/** Decorates a member whose declared type can hold `Value`. */
export interface AccessorDecorator<Value> {
  /** Under `experimentalDecorators`. The type of a private member is not to be seen. */
  <Target extends object, Key extends string | symbol>(
    target: Target & (Key extends keyof Target ? MustHold<Target[Key], Value> : unknown),
    key: Key,
    descriptor?: PropertyDescriptor,
  ): void;
  <This, Declared>(
    target: ClassAccessorDecoratorTarget<This, Declared> & MustHold<Declared, Value>,
    context: ClassAccessorDecoratorContext<This, Declared>,
  ): ClassAccessorDecoratorResult<This, Declared>;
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
 * Makes an `accessor`, or under `experimentalDecorators` a `declare` field too, read a variable, which is checked when the class is defined. Assigning overrides it for that
 * instance or class, and assigning `undefined` ends the override.
 */
export function fromEnv<const S extends AccessorSpec | BareType = TextSpec>(
  name: string,
  spec?: S & CheckedSpec<S, AccessorSpec>,
): AccessorDecorator<AccessorValue<S>> {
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

/** `@fromEnv` without decorators. It defines `property` on the class and on its instances. */
export function configAccessor<const S extends AccessorSpec | BareType = TextSpec>(
  Class: abstract new (...parameters: never[]) => unknown,
  property: string,
  name: string,
  spec?: S & CheckedSpec<S, AccessorSpec>,
): void {
  if (typeof Class !== 'function' || !Class.prototype) failDefinition('takes a class first', 'configAccessor()');
  refuseField(Class, property, name);
  const descriptor = { ...createAccessor(name, spec), configurable: true };
  Object.defineProperty(Class.prototype, property, descriptor);
  // A class keeps its own name and length.
  if (!(property in Function.prototype)) Object.defineProperty(Class, property, descriptor);
}
