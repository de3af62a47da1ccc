// Which of a schema's values a scan looks for.
import { basename } from 'node:path';
import type { CheckOptions, Schema } from '../index.js';
import {
  type Candidate,
  candidateOf,
  type Inspection,
  type Matcher,
  MIN_SECRET_LENGTH,
  REDACTED,
} from '../internal.js';
import { inspectSchema } from '../project/index.js';

export interface SchemaSecret extends Candidate {
  /** Its text is the spec's own default or example. */
  readonly isFromSpec?: boolean;
}

/** Such as `.env.example`, `.env.dist`, `env-example-postgres`, `sample.env` and `.secrets_sample`, but no script. */
export function isExampleFile(path: string): boolean {
  const words = basename(path).toLowerCase().split(/[._-]/);
  const has = (pattern: RegExp): boolean => words.some((word) => pattern.test(word));
  return has(/^(?:env|vars|secrets)$/) && has(/^(?:example|sample|template|dist)$/) && !has(/^(?:[cm]?js|html)$/);
}

/** A Sentry DSN has its key in place of a URL's user, but it is made to be published. */
const SENTRY_DSN = /^https:\/\/[\da-f]{32}@[^/]+\/\d+$/;

/** Passwords of development databases, and settings that get encrypted with the rest of a file. */
const COMMON_WORD =
  /^(?:password|secret|postgres(?:ql)?|mariadb|mongodb|rabbitmq|minioadmin|example|default|development|production|localhost)$/i;
/** Words that tell the reader to fill in a value. */
const INSTRUCTION =
  /^(?:your[a-z]*|(?:change|replace)(?:me|this|it)?|insert|here|todo|example|sample|placeholder|dummy|fake|generate|x{3,})$/i;
/** Words that stand for a secret, as in `my-secret-key` and `admin123`. */
const GENERIC_WORD =
  /^(?:my|super|top)?(?:secret|pass(?:word)?|key|token|random|admin|root|guest|postgres)(?:1234?)?$/i;
/** Runs that a person types, and that a generated secret is most unlikely to have. */
const FILLER = /x{6}|0{8}|1234567|abcdefg/i;
/** A word or a short number, as opposed to the random part of a secret. */
const READABLE_WORD = /^(?:[A-Z]?[a-z]{1,15}\d{0,3}|[A-Z]{1,15}|\d{1,6})$/;
/** Up to three words with no digit, such as `keyboard cat`. A passphrase or an app password has more. */
const SHORT_PHRASE = /^[a-z]+(?:[ ._@-][a-z]+){0,2}$/i;

/** Whether a secret is a word that any bundle may hold. */
export function isCommonWord(text: string): boolean {
  return COMMON_WORD.test(text);
}

/** Whether a secret reads as an example file's stand-in. Text with a random part does not, whatever its other words. */
export function isStandIn(text: string): boolean {
  const words = text.match(/[a-z\d]+/gi) ?? [];
  const marksStandIn = (word: string): boolean =>
    [INSTRUCTION, GENERIC_WORD, COMMON_WORD, FILLER].some((pattern) => pattern.test(word));
  if (!words.every((word) => READABLE_WORD.test(word) || marksStandIn(word))) return false;
  return words.some(marksStandIn) || SHORT_PHRASE.test(text) || /^(?:<.*>|\[.*\]|[*.0]+)$/.test(text);
}

/** The variables that are secret or may hold a secret, with their text, as plain data. It asks no provider. */
export function secretsOf(schema: Schema, options: CheckOptions): SchemaSecret[] {
  return secretsIn(schema, inspectSchema(schema, options));
}

export function secretsIn(schema: Schema, inspection: Inspection): SchemaSecret[] {
  // Ciphertext may be published, and the secret behind it is not known.
  const encrypted = new Set(
    inspection.issues.filter(({ code }) => code === 'encrypted').map(({ variable }) => variable),
  );
  // What `explain` shows in full is no secret, such as a JWT under a public prefix or with `secret: false`.
  const shown = inspection.explain().filter(({ value }) => value !== undefined && !value.includes(REDACTED));
  const plain = new Set(shown.map(({ variable }) => variable));
  const examples = new Map(schema.variables.map(({ variable, example }) => [variable, example]));
  return inspection.variables
    .map((each) => (encrypted.has(each.name) ? { ...each, text: undefined, secret: true } : each))
    .filter(({ name, text, secret }) => secret || !(plain.has(name) || SENTRY_DSN.test(text ?? '')))
    .map((each) => ({
      ...candidateOf(each),
      isFromSpec: each.state === 'default' || each.text === examples.get(each.name),
    }));
}

/** The names of the secrets that a matcher does not look for, by the reason. */
export function skippedSecrets(secrets: readonly Candidate[], matcher: Matcher): Map<string, string[]> {
  const skipped = secrets.filter(({ name }) => !matcher.names.has(name));
  const namesWhere = (test: (secret: Candidate) => boolean): string[] => skipped.filter(test).map(({ name }) => name);
  return new Map([
    ['unset or unreadable here', namesWhere(({ text, secrecy }) => secrecy === 'secret' && !text)],
    [`shorter than ${MIN_SECRET_LENGTH} characters`, namesWhere(({ name }) => matcher.tooShort.has(name))],
    ['a common word', namesWhere(({ text }) => isCommonWord(String(text).trim()))],
  ]);
}
