import { Copier } from './copier.js';
import { currentMask } from './log-mask.js';

/**
 * Masks every secret that envish has resolved, wherever it stands, also JSON-escaped or URL-encoded. A line of JSON
 * stays valid: `pino({ hooks: { streamWrite: redact } })`.
 */
export function redact(text: string): string;
/**
 * A copy for a logger, with every resolved secret masked, and the values of keys such as `password` too:
 * `winston.format(redact)()`. What is masked becomes a string, whatever its type was.
 */
export function redact<Value>(value: Value): Value;
export function redact(value: unknown): unknown {
  const mask = currentMask();
  return typeof value === 'string' ? mask.mask(value) : new Copier(mask).copy(() => value);
}
