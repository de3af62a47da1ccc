import { knownSecrets } from './known-secrets.js';
import { REDACTED } from './secrecy.js';

/** Masks every secret that envish has resolved. */
export function redact(text: string): string {
  return knownSecrets().reduce((masked, secret) => masked.replaceAll(secret, REDACTED), text);
}
