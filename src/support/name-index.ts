import { MAX_COMPARED_LENGTH, nearest, normalizeName } from './suggest.js';

/** A name's index keys: the name itself, and the name without each character. Names one typo apart share a key. */
function keysOf(name: string): string[] {
  if (name.length > MAX_COMPARED_LENGTH) return [];
  const whole = normalizeName(name);
  return [whole, ...Array.from(whole, (_, index) => whole.slice(0, index) + whole.slice(index + 1))];
}

function withoutDigits(name: string): string {
  return name.replace(/\d/g, '');
}

function lettersOf(name: string): string {
  return [...normalizeName(name)].sort().join('');
}

/** Finds misspellings in a time that does not grow with the number of names. */
export class NameIndex {
  readonly #byKey = new Map<string, string[]>();

  constructor(names: Iterable<string>) {
    for (const name of names) {
      for (const key of keysOf(name)) (this.#byKey.get(key) ?? this.#byKey.set(key, []).get(key))?.push(name);
    }
  }

  nearMissOf(name: string): string | undefined {
    // SHARD_1 is not a misspelling of SHARD_2.
    const stem = withoutDigits(name);
    const others = keysOf(name).flatMap((key) => this.#byKey.get(key) ?? []);
    // In a short name only swapped letters count as a typo: PROT means PORT, but POST does not.
    const isLikely = (other: string): boolean => name.length > 4 || lettersOf(other) === lettersOf(name);
    return nearest(
      name,
      others.filter((other) => withoutDigits(other) !== stem && isLikely(other)),
      name.length > 3 ? 1 : 0,
    );
  }
}
