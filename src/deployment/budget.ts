import { fileFailure, type FilePlace } from '../internal.js';
import type { Value } from './values.js';

const MAX_VALUES = 5_000_000;
const CHARACTERS_PER_VALUE = 64;

/** Counts the values that merging and references make, which can far outnumber those that the files hold. */
export class Budget {
  #spent = 0;

  spend(values: number, { file, line }: FilePlace): void {
    this.#spent += values;
    if (this.#spent <= MAX_VALUES) return;
    fileFailure(file)('file-too-large', 'expands to more than five million values through its references', line);
  }

  /** A long text counts as many values. */
  spendOn(value: Value | undefined, place: FilePlace): void {
    this.spend(1 + (value?.parts?.length ?? 0) + (value?.text?.length ?? 0) / CHARACTERS_PER_VALUE, place);
  }
}
