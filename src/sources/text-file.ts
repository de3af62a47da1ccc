import { fileURLToPath } from 'node:url';
import { createIssue, type Issue } from '../core/issues.js';
import { MAX_FILE_BYTES } from '../core/limits.js';
import { decode } from './decode.js';
import { failureIn, readBounded } from './read-file.js';

export type OnWarning = (warning: Issue) => void;

export function toPath(file: string | URL): string {
  return file instanceof URL ? fileURLToPath(file) : file;
}

export function decodeText(bytes: Buffer, file: string, onWarning: OnWarning): string {
  const { text, legacyLine: line } = decode(bytes, failureIn(file));
  if (line !== undefined) {
    const problem = 'This line is not UTF-8, and was read as Windows-1252';
    onWarning(createIssue({ code: 'file-suspicious', file, line, problem, hint: 'Save the file as UTF-8' }));
  }
  return text.replace(/\r\n?/g, '\n');
}

/** The text of a config file, with Unix line ends. */
export function readTextFile(file: string, onWarning: OnWarning): string {
  return decodeText(readBounded(file, MAX_FILE_BYTES, failureIn(file)), file, onWarning);
}
