// Reading what a server or a program sends back, with a limit on its size and no secret in an error.
import { describeLimit } from '../support/limits.js';
import { escapeControls, shorten } from '../support/wording.js';

export const MAX_REPLY_BYTES = 4 * 1024 * 1024;

const MAX_MESSAGE_LENGTH = 300;

export class ReplyTooLargeError extends Error {
  constructor(limit = MAX_REPLY_BYTES) {
    super(`the reply is larger than ${describeLimit(limit)}`);
  }
}

/** Stops the stream as soon as it passes the limit. */
export async function readBody(body: AsyncIterable<Uint8Array>): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of body) {
    size += chunk.length;
    if (size > MAX_REPLY_BYTES) throw new ReplyTooLargeError();
    chunks.push(chunk);
  }
  const bytes = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
  return bytes;
}

/** Another program's error message as one short line, without the `credentials` that it may repeat. */
export function cleanMessage(message: string, credentials: Iterable<string | undefined>): string {
  let text = message;
  for (const credential of credentials) if (credential) text = text.replaceAll(credential, '[REDACTED]');
  return escapeControls(shorten(text.replace(/\s+/g, ' ').trim(), MAX_MESSAGE_LENGTH));
}
