// One request to Vault's HTTP API, with retries after temporary failures.
import { isObject } from '../support/objects.js';
import { parseDocument } from './documents.js';
import { readBody, ReplyTooLargeError } from './replies.js';
import type { Connection } from './vault-options.js';

export interface Reply {
  readonly status: number;
  /** `undefined` if the reply holds no JSON object. */
  readonly body: Record<string, unknown> | undefined;
}

export interface Request {
  /** Under `/v1/`, and already escaped. */
  readonly path: string;
  readonly token?: string | undefined;
  /** Makes the request a POST. */
  readonly body?: object;
}

const MAX_ATTEMPTS = 5;
const FIRST_DELAY_MS = 100;
// By default Vault counts a rate limit by the second, and sends no Retry-After.
const FIRST_RATE_LIMIT_DELAY_MS = 300;
const MAX_RETRY_AFTER_MS = 5000;

// 412 is a replica that has not caught up yet.
const PASSING_STATUSES = new Set([408, 412, 429, 500, 502, 503, 504]);
const CERTIFICATE_CODE = /CERT|SIGNATURE/;

/** Ends early when the signal aborts. */
function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(wake, milliseconds);
    function wake(): void {
      clearTimeout(timer);
      signal.removeEventListener('abort', wake);
      resolve();
    }
    signal.addEventListener('abort', wake);
  });
}

function backoffMs(attempt: number, status?: number): number {
  const first = status === 429 ? FIRST_RATE_LIMIT_DELAY_MS : FIRST_DELAY_MS;
  // The random part keeps parallel requests, and servers that start together, from retrying in step.
  return first * 2 ** (attempt - 1) * (0.5 + Math.random() / 2);
}

function retryAfterMs({ headers }: Response): number {
  const text = headers.get('retry-after') ?? '';
  return (/^\d+$/.test(text) ? Number(text) * 1000 : Date.parse(text) - Date.now()) || 0;
}

/** Follows a redirect only within the configured address, since the request carries the token. */
function redirectTarget({ headers }: Response, from: URL): URL {
  const location = headers.get('location') ?? '';
  const target = location && URL.canParse(location, from.href) ? new URL(location, from) : undefined;
  if (target?.origin === from.origin) return target;
  const place = target?.origin ?? 'another address';
  throw new Error(`${from.origin} redirects to ${place}, and the token is sent only to the configured address`);
}

async function* chunksOf({ body }: Response): AsyncIterable<Uint8Array> {
  // Not every runtime's streams are iterable.
  const reader = (body as ReadableStream<Uint8Array> | null)?.getReader();
  if (!reader) return;
  try {
    for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** Only the code of fetch's error is used: its message may quote the request. */
function codeOf(error: unknown): string {
  const { cause, code } = error as { cause?: { code?: unknown }; code?: unknown };
  const found = cause?.code ?? code;
  return typeof found === 'string' ? found : 'network error';
}

export async function send({ api, namespace }: Connection, request: Request, signal: AbortSignal): Promise<Reply> {
  const init: RequestInit = {
    method: request.body ? 'POST' : 'GET',
    headers: {
      'X-Vault-Request': 'true',
      ...(request.token && { 'X-Vault-Token': request.token }),
      ...(namespace && { 'X-Vault-Namespace': namespace }),
      ...(request.body && { 'Content-Type': 'application/json' }),
    },
    body: request.body && JSON.stringify(request.body),
    redirect: 'manual',
    signal,
  };
  let url = new URL(api.href + request.path);

  for (let attempt = 1; ; attempt++) {
    const isLast = attempt === MAX_ATTEMPTS;
    let response: Response | undefined;
    let bytes: Uint8Array;
    try {
      response = await fetch(url, init);
      bytes = await readBody(chunksOf(response));
    } catch (error) {
      if (signal.aborted || error instanceof ReplyTooLargeError) throw error;
      const code = codeOf(error);
      if (!isLast && !CERTIFICATE_CODE.test(code)) {
        await sleep(backoffMs(attempt), signal);
        continue;
      }
      throw networkError(url, code, response !== undefined);
    }

    const { status } = response;
    if (status >= 300 && status < 400 && !isLast) {
      url = redirectTarget(response, url);
    } else if (PASSING_STATUSES.has(status) && !isLast && retryAfterMs(response) <= MAX_RETRY_AFTER_MS) {
      await sleep(Math.max(retryAfterMs(response), backoffMs(attempt, status)), signal);
    } else {
      const body = parseDocument(new TextDecoder().decode(bytes));
      return { status, body: isObject(body) ? body : undefined };
    }
  }
}

function networkError({ origin }: URL, code: string, hadAnswered: boolean): Error {
  if (CERTIFICATE_CODE.test(code)) {
    return new Error(`the certificate of ${origin} is not trusted (${code}); NODE_EXTRA_CA_CERTS adds a private CA`);
  }
  return new Error(`${origin} ${hadAnswered ? 'broke off its reply' : 'cannot be reached'} (${code})`);
}
