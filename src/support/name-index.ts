import { MAX_COMPARED_LENGTH, nearest, skeleton } from './suggest.js';

/** Two names that are one slip apart share one of these: the name itself, and the name without each character. */
function keysOf(name: string): string[] {
  if (name.length > MAX_COMPARED_LENGTH) return [];
  const whole = skeleton(name);
  return [whole, ...Array.from(whole, (_, index) => whole.slice(0, index) + whole.slice(index + 1))];
}

function withoutDigits(name: string): string {
  return name.replace(/\d/g, '');
}

function lettersOf(name: string): string {
  return [...skeleton(name)].sort().join('');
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
    // SHARD_1 is no misspelling of SHARD_2.
    const stem = withoutDigits(name);
    const others = keysOf(name).flatMap((key) => this.#byKey.get(key) ?? []);
    // In a short name only a swap is a slip: PROT means PORT, but POST does not.
    const isLikely = (other: string): boolean => name.length > 4 || lettersOf(other) === lettersOf(name);
    return nearest(
      name,
      others.filter((other) => withoutDigits(other) !== stem && isLikely(other)),
      name.length > 3 ? 1 : 0,
    );
  }
}
