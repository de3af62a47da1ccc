const MAX_SKIPPED_KEYS = 128;
/** A new pattern must be compiled, so only one key in this many is added to it. That picks the most frequent first. */
const KEYS_PER_ADDITION = 256;

/**
 * Finds the keys in JSON text. A logger writes the same few keys in every line, so the search learns to skip the
 * harmless ones, which is several times faster than looking each of them up.
 */
export class KeyFinder {
  readonly #skipped: string[] = [];
  #keyEnd = /":/g;
  #keysSinceAddition = 0;

  /** The index of the next key's closing quote, or -1. */
  next(text: string, from: number): number {
    this.#keyEnd.lastIndex = from;
    return this.#keyEnd.test(text) ? this.#keyEnd.lastIndex - '":'.length : -1;
  }

  /** Lets later searches skip a key that `next` found. */
  maySkip(key: string): void {
    if (this.#skipped.length === MAX_SKIPPED_KEYS || ++this.#keysSinceAddition < KEYS_PER_ADDITION) return;
    // Any other character could have a meaning in the pattern.
    if (!/^[\w-]{1,40}$/.test(key)) return;
    this.#keysSinceAddition = 0;
    this.#skipped.push(key);
    this.#keyEnd = new RegExp(`":(?<!"(?:${this.#skipped.join('|')})":)`, 'g');
  }
}
