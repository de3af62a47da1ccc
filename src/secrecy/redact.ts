import { maskForLog } from './log-mask.on-demand.js';

/**
 * Masks every secret that envish has resolved, wherever it is in a text, even if it is JSON-escaped or URL-encoded. In
 * JSON, the values of keys such as `password` and `cookie` are masked too, and the JSON stays valid.
 *
 * @example
 * const logger = pino({ hooks: { streamWrite: redact } });
 */
export function redact(text: string): string;
/**
 * Copies a value for a logger. Every secret that envish has resolved is masked, and so are the values of keys such as
 * `password`. A masked value becomes a string, whatever its type was.
 *
 * @example
 * const logger = createLogger({ format: format.combine(format(redact)(), format.json()) });
 */
export function redact<Value>(value: Value): Value;
export function redact(value: unknown): unknown {
  return maskForLog(value);
}
