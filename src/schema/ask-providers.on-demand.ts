import type { IssueFacts } from '../errors/issues.js';
import { node } from '../host/index.js';
import { issueAbout } from '../resolver/issues.js';
import { countsAsSet, type Unknown, UNSET } from '../resolver/lookup.js';
import type { Provider, ProviderResult } from '../resolver/provider-types.js';
import { noteResolved } from '../secrecy/known-secrets.js';
import { redact } from '../secrecy/redact.js';
import { maskCredentials, REDACTED, SECRET_SHAPE } from '../secrecy/secrecy.js';
import { isBytes, tagOf } from '../support/objects.js';
import { messageOf, quote } from '../support/wording.js';
import type { Field } from './field.js';
import type { ProviderRequest } from './provider-requests.js';
import type { FieldLookup } from './look-up-field.js';
import type { LoadOptions } from './schema-types.js';

const DEFAULT_TIMEOUT_MS = 10_000;

/** The answer for one key: its text, why it cannot be had, or `undefined` if it was not found. */
type Answer = string | Error | undefined;

function toAnswer(value: unknown): Answer {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'string' || tagOf(value) === 'Error' || value instanceof Error) return value as string | Error;
  try {
    if (isBytes(value)) return new TextDecoder('utf-8', { fatal: true }).decode(value);
    return typeof value === 'bigint' ? String(value) : JSON.stringify(value);
  } catch {
    return new Error('The secret is not UTF-8 text or plain data');
  }
}

/** A provider's error as an issue may show it. A provider of the user's own may have quoted a secret in it. */
function maskedMessage({ message }: Error): string {
  return SECRET_SHAPE.test(message) ? REDACTED : maskCredentials(node ? redact(message) : message, 'plain');
}

/** Makes one call to a provider. If it fails, its error is the answer for every key. */
async function callProvider(
  provider: Provider,
  method: ProviderRequest['method'],
  keys: readonly string[],
  signal: AbortSignal,
  aborted: Promise<never>,
): Promise<Map<string, Answer>> {
  try {
    signal.throwIfAborted();
    // The race ends the wait for a provider that ignores its signal.
    const result: ProviderResult = await Promise.race([aborted, provider[method]!([...keys], { signal })]);
    if (tagOf(result) !== 'Object') throw new Error(`Its ${method} function must give an object`);
    return new Map(keys.map((key) => [key, Object.hasOwn(result, key) ? toAnswer(result[key]) : undefined]));
  } catch (error) {
    return new Map(keys.map((key) => [key, new Error(messageOf(error))]));
  }
}

/** Runs `body` with a signal that aborts when the load's time is up, or when the caller aborts. */
async function withDeadline(
  { timeout = DEFAULT_TIMEOUT_MS, signal }: LoadOptions,
  body: (signal: AbortSignal, aborted: Promise<never>) => Promise<unknown>,
): Promise<void> {
  const controller = new AbortController();
  const aborted = new Promise<never>((_, reject) =>
    controller.signal.addEventListener('abort', () => reject(controller.signal.reason as Error)),
  );
  aborted.catch(() => undefined);
  const abort = (): void => controller.abort(new Error('The load was aborted'));
  const timer = setTimeout(() => controller.abort(new Error(`It timed out after ${timeout} ms`)), timeout);
  if (signal?.aborted) abort();
  signal?.addEventListener('abort', abort);
  try {
    await body(controller.signal, aborted);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', abort);
  }
}

/** The look-up that the providers' answers give for one field. */
function lookupFrom(
  { field: { variable }, providers, method, keys }: ProviderRequest,
  { key: setName, place }: Unknown,
  answerOf: (provider: Provider, key: string) => Answer,
): FieldLookup {
  // A reference is no secret, but someone may have put a token in its query or before an @.
  const received = method === 'resolve' ? quote(keys[0]!.replace(/\?[^#]*|(?<=\/\/)[^/]*@/g, '')) : undefined;
  const fail = (code: IssueFacts['code'], problem: string, hint?: string): FieldLookup => ({
    status: 'failed',
    issue: issueAbout(variable, { code, problem, expected: undefined, received, hint, ...place }),
  });
  for (const provider of providers) {
    for (const key of keys) {
      const answer = answerOf(provider, key);
      if (answer === undefined) continue;
      const problem = `cannot be read from ${provider.name}`;
      if (typeof answer !== 'string') return fail('provider', problem, maskedMessage(answer));
      if (!countsAsSet(variable, answer)) return fail('provider', problem, 'The secret is empty');
      const found = { text: answer, key: method === 'resolve' ? setName! : key, place, provider: provider.name };
      return { status: 'set', origin: 'provider', secrecy: 'secret', ...found };
    }
  }
  return method === 'fetch' ? UNSET : fail('missing', `is not found in ${providers[0]!.name}`);
}

/** Asks every provider at once, with one call for all its references and one for all its names. */
export async function askProviders(
  requests: readonly ProviderRequest[],
  lookups: Map<Field, FieldLookup>,
  options: LoadOptions,
): Promise<void> {
  const answers = {
    resolve: new Map<Provider, Map<string, Answer>>(),
    fetch: new Map<Provider, Map<string, Answer>>(),
  };
  await withDeadline(options, (signal, aborted) => {
    const calls = [...new Set(options.providers)].flatMap((provider) =>
      (['resolve', 'fetch'] as const).map(async (method) => {
        const own = requests.filter((request) => request.method === method && request.providers.includes(provider));
        const keys = [...new Set(own.flatMap((request) => request.keys))];
        if (keys.length > 0) answers[method].set(provider, await callProvider(provider, method, keys, signal, aborted));
      }),
    );
    return Promise.all(calls);
  });
  // Every secret is known to `redact` before any error is masked.
  for (const [key, answer] of [...answers.resolve.values(), ...answers.fetch.values()].flatMap((each) => [...each])) {
    if (typeof answer === 'string') noteResolved(key, answer, 'secret');
  }
  for (const request of requests) {
    const { field, method } = request;
    const lookup = lookupFrom(request, lookups.get(field) as Unknown, (provider, key) =>
      answers[method].get(provider)!.get(key),
    );
    lookups.set(field, lookup);
  }
}
