export { meaningOf } from './meaning.js';
export { READING_NODES, destructuredValue, isRead, propertiesOf, readsAt, type Read } from './reads.js';
export { bindingAt, inner, keyOf, outer, staticText, type FindBinding, type Node } from './syntax.js';
export { comparison, converterAround, type Usage, usageOf } from './usage.js';
