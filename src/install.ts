import { install } from './engine.js';

// Brings the typings of process.env's helpers along.
export type {} from './engine.js';

install();
