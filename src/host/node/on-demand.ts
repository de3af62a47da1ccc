// Libraries that are too heavy to load at every start. Each require() is a literal, so that bundlers follow it.

/** dotenv and yaml require Node's modules as they load. In an ES module bundle that falls to a global `require`. */
function withGlobalRequire<Library>(load: () => Library): Library {
  if ('require' in globalThis) return load();
  Reflect.set(globalThis, 'require', (name: string) => process.getBuiltinModule(name));
  try {
    return load();
  } finally {
    Reflect.deleteProperty(globalThis, 'require');
  }
}

function once<Library>(load: () => Library): () => Library {
  let library: Library | undefined;
  return () => (library ??= withGlobalRequire(load));
}

export const loadDotenv = once(() => require('dotenv') as typeof import('dotenv'));
export const loadYaml = once(() => require('yaml') as typeof import('yaml'));
export const loadDateParser = once(() => (require('date-fns/parse') as typeof import('date-fns/parse')).parse);
export const loadDateFormatter = once(() => (require('date-fns/format') as typeof import('date-fns/format')).format);
