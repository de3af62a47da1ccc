// The web build puts ./web/external.js in this one's place.
export { external } from './node/external.js';
