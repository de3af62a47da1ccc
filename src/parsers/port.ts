import { parseInteger } from './numbers.js';
import { refuse, type Type } from './type.js';

export function isPort(value: unknown): boolean {
  return Number.isInteger(value) && (value as number) >= 0 && (value as number) <= 65_535;
}

export const portType: Type<number> = {
  name: 'port',
  bounds: 'number',
  expected: () => 'a port number, 0 to 65535',
  parse(text) {
    if (/^\\\\[.?]\\pipe\\/i.test(text)) {
      refuse("It is a Windows named pipe, as Azure sets it. listen() takes one: read it as a 'string'");
    }
    const value = parseInteger(text);
    return isPort(value) ? value : refuse();
  },
  dump: String,
  accepts: isPort,
};
