import { failDefinition } from '../errors/errors.js';
import { resolve, valueOrThrow } from '../resolver/resolve.js';
import type { BareType, TextSpec, CheckedSpec, ResultOf, Spec, TypeOf } from '../resolver/spec-types.js';
import { compileSpec } from '../resolver/spec.js';
import { processSource } from '../sources/process-source.js';

interface Accessor {
  get(this: object): unknown;
  set(this: object, value: unknown): void;
}

type AccessorValue<S> = ResultOf<TypeOf<S>, S, S extends { readonly required: false } ? undefined : never>;

/** Decorates an accessor whose declared type can hold `Value`. */
export type AccessorDecorator<Value> = <This, Declared>(
  target: ClassAccessorDecoratorTarget<This, Declared> &
    ([Value] extends [Declared] ? unknown : { readonly 'the declared type cannot hold': Value }),
  context: ClassAccessorDecoratorContext<This, Declared>,
) => ClassAccessorDecoratorResult<This, Declared>;

/** An instance comes before its class, and a class before the one that it extends. */
function* ownersOf(start: object): Generator<object> {
  for (let owner: object | null = start; owner; owner = Reflect.getPrototypeOf(owner)) {
    yield owner;
    if (Object.hasOwn(owner, 'constructor')) yield owner.constructor;
  }
}

function createAccessor(name: string, spec: unknown = 'string'): Accessor {
  const variable = compileSpec(name, spec);
  const policy = variable.options.required === false ? 'undefined' : 'missing';
  const read = (): unknown => valueOrThrow(resolve(variable, processSource(), policy));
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
 * Makes an `accessor` read a variable, which is checked when the class is defined. Assigning overrides it for that
 * instance or class, and assigning `undefined` ends the override.
 */
export function fromEnv<const S extends Spec | BareType = TextSpec>(
  name: string,
  spec?: S & CheckedSpec<S, Spec>,
): AccessorDecorator<AccessorValue<S>> {
  return ((_: unknown, context: DecoratorContext | undefined) => {
    if (context?.kind !== 'accessor') {
      const advice = 'Write `accessor` before the name and turn experimentalDecorators off, or call configAccessor()';
      failDefinition(`has @fromEnv on something that is not an accessor. ${advice}`, name);
    }
    const init = (initial: unknown): undefined =>
      initial === undefined
        ? undefined
        : failDefinition('has an accessor with an initializer: use default instead', name);
    return { ...createAccessor(name, spec), init };
  }) as AccessorDecorator<AccessorValue<S>>;
}

/** `@fromEnv` without decorators. It defines `property` on the class and on its instances. */
export function configAccessor<const S extends Spec | BareType = TextSpec>(
  Class: abstract new (...parameters: never[]) => unknown,
  property: string,
  name: string,
  spec?: S & CheckedSpec<S, Spec>,
): void {
  if (typeof Class !== 'function' || !Class.prototype) failDefinition('takes a class first', 'configAccessor()');
  const descriptor = { ...createAccessor(name, spec), configurable: true };
  Object.defineProperty(Class.prototype, property, descriptor);
  // A class keeps its own name and length.
  if (!(property in Function.prototype)) Object.defineProperty(Class, property, descriptor);
}
