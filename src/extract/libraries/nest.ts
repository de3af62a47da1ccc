import { isUpperCaseName } from '../../internal.js';
import { defaultingTo, mergeFacts } from '../facts/facts.js';
import { optionIn } from '../trace/members.js';
import { ENVIRONMENT } from '../trace/values.js';
import { type Library, readBy, validatedIn } from './library.js';

export const nest: Library = {
  modules: /^@nestjs\/config$/,
  declaredBy({ name, args: [first, second], at, callWithEnvironment }, validators) {
    if (name === 'forRoot') {
      callWithEnvironment(optionIn(first, 'validate'));
      return validatedIn(ENVIRONMENT, validators.shapeIn(optionIn(first, 'validationSchema')), validators);
    }
    if (name !== 'get' && name !== 'getOrThrow') return undefined;
    const need = name === 'getOrThrow' ? 'demanded' : undefined;
    const fallback = second && !optionIn(second, 'infer') ? defaultingTo(second) : {};
    // A key such as `database.host` is one of the app's own config, not a variable.
    return readBy(first, at, mergeFacts({ need }, fallback)).filter(
      (read) => read.name === undefined || isUpperCaseName(read.name),
    );
  },
};
