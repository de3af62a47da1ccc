import { oneOf, quote } from './wording.js';

/** Insertions, deletions, changes and swaps of neighbours that turn one name into the other. */
function editDistance(from: string, to: string): number {
  let twoAbove: number[] = [];
  let above = Array.from({ length: to.length + 1 }, (_, column) => column);
  for (let row = 1; row <= from.length; row++) {
    const current = [row];
    for (let column = 1; column <= to.length; column++) {
      const changed = from[row - 1] === to[column - 1] ? 0 : 1;
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      const best = Math.min(above[column]! + 1, current[column - 1]! + 1, above[column - 1]! + changed);
      current.push(swapped ? Math.min(best, twoAbove[column - 2]! + 1) : best);
    }
    [twoAbove, above] = [above, current];
  }
  return above[to.length]!;
}

export const MAX_COMPARED_LENGTH = 200;

/** A name without its letter case and separators. */
export function normalizeName(name: string): string {
  return name.toLowerCase().replace(/[\s_.\-\u200b]/g, '');
}

/** The candidate that `name` most likely misspells. Letter case and separators are ignored. */
export function nearest(name: string, candidates: Iterable<string>, maxEdits?: number): string | undefined {
  if (name.length > MAX_COMPARED_LENGTH) return undefined;
  const wanted = normalizeName(name);
  let limit = maxEdits ?? (wanted.length > 4 ? 2 : wanted.length > 1 ? 1 : 0);
  let best: string | undefined;
  for (const candidate of candidates) {
    const other = normalizeName(candidate);
    if (candidate === name || Math.abs(other.length - wanted.length) > limit) continue;
    const distance = editDistance(wanted, other);
    if (distance <= limit) [best, limit] = [candidate, distance - 1];
  }
  return best;
}

/** A sentence to append to a message, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const names = [...candidates];
  const extended = (candidate: string): boolean => name.length > 2 && candidate.startsWith(name);
  const match = nearest(name, names) ?? names.find(extended);
  return match === undefined ? '' : ` Did you mean ${quote(match)}?`;
}

/** Like `didYouMean`, but lists the choices when none is near. */
export function adviceOnChoice(name: string, choices: readonly string[]): string {
  return didYouMean(name, choices) || (choices.length > 0 ? ` Choose ${oneOf(choices.map(quote))}.` : '');
}

/** What other libraries call our options. */
const SYNONYMS = new Map(
  Object.entries({ type: 'as', choices: 'fromSet', enum: 'fromSet', optional: 'required', validate: 'validatedBy' }),
);

/** What to say of an unknown option, as a sentence to append. */
export function adviceOnOption(name: string, known: readonly string[]): string {
  const ours = SYNONYMS.get(name);
  if (ours && known.includes(ours)) return ` Did you mean ${quote(ours)}?`;
  const advice = didYouMean(name, known) || ` It takes ${known.join(', ')}.`;
  return name === name.toUpperCase() && known.includes('from') ? ' To give it variables, pass { from }.' : advice;
}
