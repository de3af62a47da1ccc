import { factsOfSteps, type Library, namedBy, typeRules } from './library.js';

export const effect: Library = {
  modules: /^effect(?:\/Config)?$/,
  declaredBy({ steps, name, args: [first], at }) {
    const isConfig = steps.length === 1 || (steps.length === 2 && steps[0]?.name === 'Config');
    const { type } = factsOfSteps(
      [{ name }],
      typeRules({
        string: 'string nonEmptyString redacted secret duration logLevel date',
        float: 'number',
        integer: 'integer',
        boolean: 'boolean',
        port: 'port',
        urlString: 'url',
      }),
    );
    if (!isConfig || !type) return undefined;
    return namedBy(first, at, { type, secret: name === 'redacted' || name === 'secret' });
  },
};
