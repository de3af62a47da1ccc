import { parse } from 'jsonc-parser';

export function parseJsonc(text: string): unknown {
  return parse(text);
}
