import { install } from './helpers/install.js';

export type {} from './helpers/process-env.js';
// Without an export, rolldown takes this file for CommonJS, and wraps every module that it imports.
export {};

install();
