import { fail } from '../errors/errors.js';
import { createIssue } from '../errors/issues.js';
import { needNode } from '../errors/need-node.js';
import type { FileFailure } from '../host/host.js';
import { MAX_FILE_BYTES } from '../support/limits.js';
import type { OnWarning } from './source.js';

const FEATURE = 'Reading a file';

export function fileFailure(file: string): FileFailure {
  return (code, cause, line) => fail({ code, file, line, problem: `The file ${cause}` });
}

export function toPath(file: string | URL): string {
  return file instanceof URL ? needNode(FEATURE).pathOfUrl(file) : file;
}

export function lineAt(text: string, offset: number): number {
  let line = 1;
  for (let at = text.indexOf('\n'); at >= 0 && at < offset; at = text.indexOf('\n', at + 1)) line++;
  return line;
}

export function decodeText(bytes: Uint8Array, file: string, onWarning: OnWarning): string {
  const { text, legacyLine: line } = needNode(FEATURE).decode(bytes, fileFailure(file));
  if (line !== undefined) {
    const problem = 'This line is not UTF-8, and was read as Windows-1252';
    onWarning(createIssue({ code: 'file-suspicious', file, line, problem, hint: 'Save the file as UTF-8' }));
  }
  return text.includes('\r') ? text.replace(/\r\n?/g, '\n') : text;
}

/** The text of a config file, with Unix line ends. */
export function readTextFile(file: string, onWarning: OnWarning): string {
  return decodeText(needNode(FEATURE).readBytes(file, MAX_FILE_BYTES, fileFailure(file)), file, onWarning);
}
