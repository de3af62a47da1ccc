// The web build exports these from ./web/index.js instead.
export { host, node } from './node/index.js';
