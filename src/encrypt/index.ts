export { type EditOptions } from './editable-file.js';
export { encryptFile } from './encrypt-file.js';
export { type KeyChanges } from './keys.js';
export { checkVariableName, setVariable } from './set-variable.js';
