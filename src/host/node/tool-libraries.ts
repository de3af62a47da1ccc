// Libraries that only some commands need, and that would slow the start of the others.

export const loadBabel = (): typeof import('@babel/parser') =>
  require('@babel/parser') as typeof import('@babel/parser');
export const loadGlob = (): typeof import('tinyglobby') => require('tinyglobby') as typeof import('tinyglobby');
export const loadIgnore = (): typeof import('ignore') => require('ignore') as typeof import('ignore');
export const loadJiti = (): typeof import('jiti') => require('jiti') as typeof import('jiti');
