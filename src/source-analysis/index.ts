export { qualifiedNameOf } from './qualified-name.js';
export {
  READ_NODE_TYPES,
  destructuredValue,
  isRead,
  propertiesOf,
  variableReadsAt,
  type VariableRead,
} from './variable-reads.js';
export { bindingAt, unwrap, keyOf, withWrappers, staticText, type FindBinding, type Node } from './syntax.js';
export { booleanComparison, numberConversion, type Conversion, conversionOf } from './conversion.js';
