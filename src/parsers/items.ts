import type { Options } from '../settings/options.js';
import type { Source } from '../sources/source.js';
import { isSet } from '../support/objects.js';
import { coerceValue, dumpValue, insideQuotes, parseText, trimAndUnquote } from './convert.js';
import type { ValueWarning } from './common-mistakes.js';
import { type Json, parseJson } from './json.js';
import { stringParser } from './strings.js';
import { attempt, Refusal, refuse, type Parser } from './parser.js';

/** A collection's options, with `of` resolved to a type. The options that are not named here are for its items. */
export type CollectionOptions = Options & {
  readonly of?: Parser;
  readonly delimiter?: string;
  readonly separator?: string;
  readonly decode?: boolean;
};

/** Converts the items of an array, set or hash. */
export class Items {
  readonly parser: Parser;
  readonly options: Options;

  constructor(options: CollectionOptions) {
    this.parser = options.of ?? stringParser;
    this.options = { ...options, of: undefined, delimiter: undefined, separator: undefined };
  }

  get isVolatile(): boolean {
    return this.parser.isVolatile?.(this.options) ?? false;
  }

  describe(collection: string): string {
    return this.parser === stringParser ? collection : `${collection}, each ${this.parser.expected(this.options)}`;
  }

  /** An item is named by its position, since its text or key may be secret. */
  parse(text: string, index: number, source: Source): unknown {
    const value = attempt(() => parseText(this.parser, text, this.options, source));
    if (!(value instanceof Refusal)) return value;
    return refuse(`Item ${index + 1} is wrong${value.hint ? `. ${value.hint}` : ''}`, value.detail);
  }

  /** String items get no warning, because an item such as `null` in a list is usually meant. */
  warning(texts: readonly string[]): ValueWarning | undefined {
    if (this.parser === stringParser) return undefined;
    return texts.map((text) => this.parser.warning?.(text, this.options)).find(Boolean);
  }

  /** The entries of a JSON array or object, with each value as the text that an item would be. */
  textsInJson(text: string): [key: string, text: string][] {
    const takesJson = this.parser.name === 'json';
    return Object.entries(parseJson(text, !takesJson) as Record<string, Json>).map(([key, item], index) => {
      if (typeof item === 'object' && this.parser === stringParser) {
        refuse(`Item ${index + 1} is not text; the json type reads nested data and null`);
      }
      return [key, typeof item === 'string' && !takesJson ? item : JSON.stringify(item)];
    });
  }

  dump(value: unknown, source: Source): string {
    return dumpValue(this.parser, value, this.options, source);
  }

  dumpInJson(value: unknown, source: Source): string {
    return this.parser.name === 'json' ? JSON.stringify(value) : JSON.stringify(this.dump(value, source));
  }

  /** An item that is text where a value is due, such as `'5'` among integers, is not accepted. */
  accept(values: Iterable<unknown>, source: Source): boolean {
    return [...values].every((value) => {
      const coerced = attempt(() => coerceValue(this.parser, value, this.options, source));
      return !(coerced instanceof Refusal) && (this.parser.name === 'json' || typeof coerced === typeof value);
    });
  }
}

/** The items of an array or a set, or the values of a hash. */
export function itemsOf(collection: object): unknown[] {
  return isSet(collection) ? [...collection] : Object.values(collection);
}

/** Also takes the quotes off `"["a"]"`, which is how `docker --env-file` passes quoted JSON on. */
export function cleanCollection(text: string): string {
  const inside = insideQuotes(text.trim());
  return inside !== undefined && /^[[{]/.test(inside) && /[\]}]$/.test(inside) ? inside : trimAndUnquote(text);
}

/** `\,` is the only escape, so Windows paths stay whole. A space stands for any white space. Empty items are dropped. */
export function splitItems(text: string, delimiter: string): string[] {
  const parts =
    delimiter === ','
      ? text.split(/(?<!\\),/).map((part) => part.replaceAll('\\,', ','))
      : text.split(delimiter === ' ' ? /\s/ : delimiter);
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}

/** The plain form if it reads back as the same items, and otherwise JSON. */
export function plainOrJson(
  plain: string,
  readBack: (text: string) => unknown,
  items: unknown,
  json: () => string,
): string {
  const survives = plain !== '' && cleanCollection(plain) === plain;
  return survives && JSON.stringify(attempt(() => readBack(plain))) === JSON.stringify(items) ? plain : json();
}
