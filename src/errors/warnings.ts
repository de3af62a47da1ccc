import { host } from '../host/index.js';
import { BoundedMap } from '../support/bounded-map.js';
import { createIssue, type Issue, type IssueFacts } from './issues.js';

type Listener = (warning: Issue) => void;

/** The warnings that were already sent to the host and to each listener. */
let sent: WeakMap<object, BoundedMap<string, true>> | undefined;

/** FNV-1a. The record of sent warnings keeps this in place of a text, which may be long or secret. */
function fingerprint(text: string): number {
  let hash = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) hash = Math.imul(hash ^ text.charCodeAt(index), 0x01000193);
  return hash;
}

/** Records a warning for a recipient. False if the recipient has had it before. */
function markAsSent(recipient: object, topic: string, text: string): boolean {
  const key = `${fingerprint(text)} ${text.length} ${topic}`;
  const keys = (sent ??= new WeakMap()).get(recipient) ?? new BoundedMap<string, true>(4096);
  if (keys.has(key)) return false;
  sent.set(recipient, keys.set(key, true));
  return true;
}

/** Emits an `EnvishWarning`, once for each pair of `topic` and `text`. */
export function warnOnce(topic: string, text: string, message: string): void {
  if (markAsSent(host, topic, text)) host.warn(message);
}

/**
 * Sends a `suspicious` warning to a source's `onWarning`, or else to the host. Each gets it once. A warning about a
 * variable's text passes that `text`, so that it is sent again when the text changes.
 */
export function warnThrough(
  { onWarning }: { readonly onWarning?: Listener },
  facts: Omit<IssueFacts, 'code'>,
  text = '',
): void {
  if (!markAsSent(onWarning ?? host, `${facts.variable} ${facts.problem}`, text)) return;
  const warning = createIssue({ code: 'suspicious', ...facts });
  if (onWarning) onWarning(warning);
  else host.warn(warning.message);
}

export function warnOfIssue(issue: Issue): void {
  warnOnce(issue.file ?? '', issue.message, issue.message);
}

export function forgetWarnings(): void {
  sent = undefined;
}
