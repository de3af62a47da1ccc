import type { Type } from './type.js';

export const stringType: Type<string> = {
  name: 'string',
  zero: '',
  expected: () => 'text',
  clean: (text) => text,
  parse: (text) => text,
  dump: (value) => value,
  accepts: (value) => typeof value === 'string',
};

export const symbolType: Type<symbol> = {
  name: 'symbol',
  expected: () => 'a name',
  parse: (text) => Symbol.for(text),
  dump: (value) => value.description ?? '',
  accepts: (value) => typeof value === 'symbol',
};
