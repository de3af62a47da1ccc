const MAX_QUOTED_LENGTH = 80;
const NAMED_ESCAPES: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t' };

/** A Unicode property in a literal costs a millisecond as the module is parsed, even if the pattern is never used. */
export function lazyPattern(source: string, flags = ''): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, `u${flags}`));
}

const invisible = lazyPattern(String.raw`[\p{Cc}\p{Cf}\p{Zl}\p{Zp}\u00a0]`, 'g');

/** Makes control and invisible characters visible, so that text cannot forge a log line or steer a terminal. */
export function escapeControls(text: string): string {
  return text.replace(
    invisible(),
    (character) => NAMED_ESCAPES[character] ?? `\\u${character.codePointAt(0)?.toString(16).padStart(4, '0')}`,
  );
}

export function shorten(text: string, length = MAX_QUOTED_LENGTH): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

export function quote(text: string): string {
  const quoted = `"${escapeControls(shorten(text).replaceAll('"', '\\"'))}"`;
  return text.length > MAX_QUOTED_LENGTH ? `${quoted} (${text.length} characters)` : quoted;
}

/** `a, b or c`, cut short when there are many. */
export function oneOf(items: readonly string[]): string {
  if (items.length > 12) return `${items.slice(0, 10).join(', ')} or ${items.length - 10} more`;
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} or ${items.at(-1)}` : items.join('');
}

export function countOf(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
