// Fails a client's build that holds the value of a secret.
import type { Candidate } from '../internal.js';
import { displayPath } from '../project/index.js';
import { fileMatcher, maskPath, searchBytes, searchFile, walk } from '../scan/index.js';
import { throwProblem } from './compiler.js';

function refuse(leaks: readonly string[]): void {
  if (leaks.length === 0) return;
  throwProblem(
    `The client's files hold the value of a secret.\n\n${leaks.map((leak) => `  ${leak}\n`).join('')}\n` +
      'Take it out of the code that a browser gets. If the variable is no secret, give it secret: false.',
  );
}

/** `files` has the content of each file by its name. */
export function refuseLeaksInBundle(files: ReadonlyMap<string, Buffer>, secrets: readonly Candidate[]): void {
  const matcher = fileMatcher(secrets);
  if (matcher.names.size === 0) return;
  refuse(
    [...files].flatMap(([path, bytes]) =>
      searchBytes(bytes, matcher).map(({ line, name }) => `${maskPath(path, matcher)}:${line}  ${name}`),
    ),
  );
}

export async function refuseLeaksInFolder(folder: string, secrets: readonly Candidate[]): Promise<void> {
  const matcher = fileMatcher(secrets);
  if (matcher.names.size === 0) return;
  const leaks: string[] = [];
  for (const path of walk([folder]).files) {
    for await (const { line, name } of searchFile(path, matcher)) {
      leaks.push(`${maskPath(displayPath(path), matcher)}:${line}  ${name}`);
    }
  }
  refuse(leaks);
}
