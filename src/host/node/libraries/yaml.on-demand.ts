import * as yaml from 'yaml';

export const loadYaml = (): typeof yaml => yaml;
