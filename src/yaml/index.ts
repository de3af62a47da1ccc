export { autoregister } from './autoregister.js';
export { configFor, loadConfig, parseConfig, setConfigDir } from './config.js';
export { addTag } from './tags.js';

export type { AutoregisterOptions } from './autoregister.js';
export type { ConfigFileOptions, ConfigOptions, ConfigTextOptions, YamlConfig } from './config.js';
export type { TagFunction } from './tags.js';
