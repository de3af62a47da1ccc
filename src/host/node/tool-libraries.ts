import * as babel from '@babel/parser';
import ignore from 'ignore';
import * as glob from 'tinyglobby';

export { loadJiti } from './libraries/jiti.on-demand.js';

export const loadBabel = (): typeof babel => babel;
export const loadGlob = (): typeof glob => glob;
export const loadIgnore = (): typeof ignore => ignore;
