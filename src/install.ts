import { install } from './env/install.js';

export type {} from './env/process-env.js';
// Without an export, rolldown takes this file for CommonJS, and wraps every module that it imports.
export {};

install();
