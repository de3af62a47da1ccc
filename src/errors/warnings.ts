import { host } from '../host/index.js';
import { BoundedMap } from '../support/bounded-map.js';
import type { Issue } from './issues.js';

type Listener = (warning: Issue) => void;

/** What the host and each listener have heard. */
let heard: WeakMap<object, BoundedMap<string, true>> | undefined;

/** FNV-1a, so that the record of warnings holds neither long texts nor secrets. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

function isNewsTo(hearer: object, subject: string, text: string): boolean {
  const key = `${fingerprint(text)} ${text.length} ${subject}`;
  const known = (heard ??= new WeakMap()).get(hearer) ?? new BoundedMap<string, true>(4096);
  if (known.has(key)) return false;
  heard.set(hearer, known.set(key, true));
  return true;
}

/** Emits an `EnvishWarning`, once for each pair of `subject` and `text`. */
export function warnOnce(subject: string, text: string, message: string): void {
  if (isNewsTo(host, subject, text)) host.warn(message);
}

/**
 * Sends a warning to a source's `onWarning`, or else to the host. Each of them hears it once for a variable and `text`,
 * which is the variable's where the warning is about its text.
 */
export function warnThrough({ onWarning }: { readonly onWarning?: Listener }, warning: Issue, text = ''): void {
  const subject = `${warning.variable} ${warning.problem}`;
  if (!onWarning) warnOnce(subject, text, warning.message);
  else if (isNewsTo(onWarning, subject, text)) onWarning(warning);
}

export function warnOfIssue(issue: Issue): void {
  warnOnce(issue.file ?? '', issue.message, issue.message);
}

export function forgetWarnings(): void {
  heard = undefined;
}
