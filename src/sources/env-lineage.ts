import { holdsCredentials, isSecretName } from '../secrecy/secrecy.js';
import type { Value } from './env-expansion.js';
import type { Source } from './source.js';

// A value is asked about on each read, and many may be built from one.
const verdicts = /* @__PURE__ */ new WeakMap<Value, boolean>();

/** The values that went into this one, directly or not. */
function valuesBehind({ inputs }: Value): Value[] {
  const reached = new Set(inputs);
  // A set's iteration takes in what is added meanwhile.
  for (const value of reached) value.inputs.forEach((input) => reached.add(input));
  return [...reached];
}

export function namesBehind(value: Value, top: Source): string[] {
  return [...new Set(valuesBehind(value).flatMap(({ name }) => [name, ...(top.builtFrom?.(name) ?? [])]))];
}

export function isBuiltFromSecret(value: Value, top: Source): boolean {
  return valuesBehind(value).some((input) => {
    const { name, text = '' } = input;
    if (!verdicts.has(input)) verdicts.set(input, isSecretName(name) || holdsCredentials(text));
    return verdicts.get(input) || top.isSecret?.(name);
  });
}
