import { host } from '../host/index.js';
import { BoundedMap } from '../support/bounded-map.js';
import type { Issue } from './issues.js';

const reported = new BoundedMap<string, true>(4096);

/** FNV-1a, so that the record of warnings holds neither long texts nor secrets. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** Emits an `EnvishWarning`, once for each pair of `subject` and `text`. */
export function warnOnce(subject: string, text: string, message: string): void {
  const key = `${fingerprint(text)} ${text.length} ${subject}`;
  if (reported.has(key)) return;
  reported.set(key, true);
  host.warn(message);
}

export function warnOfIssue(issue: Issue): void {
  warnOnce(issue.file ?? '', issue.message, issue.message);
}

export function forgetWarnings(): void {
  reported.clear();
}
