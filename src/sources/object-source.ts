import type { Source } from './source.js';

function readText(variables: object, name: string): string | undefined {
  if (name in Object.prototype && !Object.hasOwn(variables, name)) return undefined;
  const value = (variables as Record<string, unknown>)[name];
  switch (typeof value) {
    case 'string':
      return value;
    case 'number':
    case 'boolean':
    case 'bigint':
      return String(value);
    case 'object':
      if (value === null) return undefined;
      return value instanceof URL || value instanceof Date ? value.toJSON() : JSON.stringify(value);
    default:
      return undefined;
  }
}

/** Reads an object live. Over `process.env`, this is the JS reader. */
export function objectSource(variables: object): Source {
  return {
    get: (name) => readText(variables, name),
    toObject() {
      const entries = Object.keys(variables).map((name) => [name, readText(variables, name)]);
      return Object.fromEntries(entries.filter(([, text]) => text !== undefined)) as Record<string, string>;
    },
  };
}
