import type { Issue } from '../index.js';
import {
  attempt,
  decodeText,
  describeLimit,
  fileFailure,
  isObject,
  MAX_FILE_BYTES,
  objectSource,
  parseJson,
  Refusal,
  UsageError,
} from '../internal.js';

export const STDIN = '<stdin>';

/** The text on standard input. `usage` says what to do, should that be a terminal. */
export async function readStdin(usage: string, onWarning: (warning: Issue) => void): Promise<string> {
  if (process.stdin.isTTY) throw new UsageError(usage);
  const failInput = fileFailure(STDIN);
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    size += chunk.length;
    if (size > MAX_FILE_BYTES) failInput('file-too-large', `is larger than ${describeLimit(MAX_FILE_BYTES)}`);
    chunks.push(chunk);
  }
  const text = decodeText(Buffer.concat(chunks), STDIN, onWarning);
  return text.trim() === '' ? failInput('file-malformed', 'is empty. Did the command before the pipe fail?') : text;
}

/** The variables in the JSON object on standard input. */
export async function readStdinVariables(onWarning: (warning: Issue) => void): Promise<Record<string, string>> {
  const usage = 'A JSON object must be piped in, as in: heroku config --json | envish check:heroku';
  const text = (await readStdin(usage, onWarning)).trim();
  const failInput = fileFailure(STDIN);
  const variables = attempt(() => parseJson(text, true));
  if (variables instanceof Refusal) return failInput('file-malformed', `is not a JSON object. ${variables.hint}`);
  return isObject(variables)
    ? objectSource(variables).toObject()
    : failInput('file-malformed', 'is JSON, but not an object of variables');
}
