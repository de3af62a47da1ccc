// The web build puts ./web/index.js in this one's place.
export { host, node } from './node/index.js';
