import { warnOnce } from '../errors/warnings.js';

/** Only these helpers go on `process.env`. Others, such as `port`, would break code like `process.env.port || 3000`. */
export const INSTALLED_NAMES = [
  'string',
  'symbol',
  'boolean',
  'integer',
  'float',
  'integerRange',
  'date',
  'dateTime',
  'array',
  'filePath',
  'fetch',
  'parse',
  'register',
] as const;

export function warnOfHiddenHelper(name: string): void {
  const message = `The variable "${name}" hides the helper process.env.${name}(). Import env from envish and call env.${name}().`;
  warnOnce(`process.env.${name}`, '', message);
}
