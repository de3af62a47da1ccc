import { BoundedMap } from '../../support/bounded-map.js';
import { dayOfYear, isoWeekOf, MONTHS, pad, WEEKDAYS } from './calendar.js';

interface Directive {
  /** It is greedy and is never backtracked into, as in strptime. */
  readonly pattern: RegExp;
  readonly write: (wall: Date, offset: number) => string;
}

function directive(pattern: string, write: Directive['write']): Directive {
  return { pattern: new RegExp(pattern, 'iy'), write };
}

function nameIn(names: readonly string[]): string {
  return [...names, ...names.map((name) => name.slice(0, 3))].join('|');
}

function writeOffset(offset: number, joint: string): string {
  const minutes = Math.round(Math.abs(offset) / 60_000);
  return `${offset < 0 ? '-' : '+'}${pad(Math.floor(minutes / 60))}${joint}${pad(minutes % 60)}`;
}

const TWO_DIGITS = ' ?\\d\\d?';
const ZONE = '(?:UTC|GMT)?[+-]\\d\\d?(?::?\\d\\d)?|[a-z_]{1,20}(?:/[\\w+-]{1,30}){0,2}';
const monthName = (wall: Date): string => MONTHS[wall.getUTCMonth()]!;
const weekdayName = (wall: Date): string => WEEKDAYS[isoWeekOf(wall.getTime()).weekday - 1]!;

const MERIDIEM = '[ap](?:m|\\.m\\.)';

/** The week of the year, where weeks start on `first`: 0 for Sunday, 1 for Monday. */
function weekFrom(first: number): Directive['write'] {
  return (wall) => pad(Math.floor((dayOfYear(wall.getTime()) + 6 - ((wall.getUTCDay() + 7 - first) % 7)) / 7));
}

export const DIRECTIVES = {
  Y: directive('\\d{4}', (wall) => pad(wall.getUTCFullYear(), 4)),
  C: directive('\\d\\d', (wall) => pad(Math.floor(wall.getUTCFullYear() / 100))),
  y: directive('\\d\\d', (wall) => pad(wall.getUTCFullYear() % 100)),
  m: directive(TWO_DIGITS, (wall) => pad(wall.getUTCMonth() + 1)),
  d: directive(TWO_DIGITS, (wall) => pad(wall.getUTCDate())),
  j: directive('\\d{1,3}', (wall) => pad(dayOfYear(wall.getTime()), 3)),
  b: directive(nameIn(MONTHS), (wall) => monthName(wall).slice(0, 3)),
  B: directive(nameIn(MONTHS), monthName),
  a: directive(nameIn(WEEKDAYS), (wall) => weekdayName(wall).slice(0, 3)),
  A: directive(nameIn(WEEKDAYS), weekdayName),
  G: directive('\\d{4}', (wall) => pad(isoWeekOf(wall.getTime()).year, 4)),
  V: directive(TWO_DIGITS, (wall) => pad(isoWeekOf(wall.getTime()).week)),
  u: directive('[1-7]', (wall) => String(isoWeekOf(wall.getTime()).weekday)),
  U: directive(TWO_DIGITS, weekFrom(0)),
  W: directive(TWO_DIGITS, weekFrom(1)),
  w: directive('[0-6]', (wall) => String(wall.getUTCDay())),
  H: directive(TWO_DIGITS, (wall) => pad(wall.getUTCHours())),
  I: directive(TWO_DIGITS, (wall) => pad(wall.getUTCHours() % 12 || 12)),
  M: directive(TWO_DIGITS, (wall) => pad(wall.getUTCMinutes())),
  S: directive(TWO_DIGITS, (wall) => pad(wall.getUTCSeconds())),
  L: directive('\\d{1,9}', (wall) => pad(wall.getUTCMilliseconds(), 3)),
  N: directive('\\d{1,9}', (wall) => pad(wall.getUTCMilliseconds(), 3).padEnd(9, '0')),
  p: directive(MERIDIEM, (wall) => (wall.getUTCHours() < 12 ? 'AM' : 'PM')),
  P: directive(MERIDIEM, (wall) => (wall.getUTCHours() < 12 ? 'am' : 'pm')),
  z: directive(ZONE, (_, offset) => writeOffset(offset, '')),
  Z: directive(ZONE, (_, offset) => writeOffset(offset, ':')),
  s: directive('-?\\d{1,20}', (wall, offset) => String(Math.floor((wall.getTime() - offset) / 1000))),
  Q: directive('-?\\d{1,15}', (wall, offset) => String(wall.getTime() - offset)),
};

export type DirectiveName = keyof typeof DIRECTIVES;

/** A directive, or literal text. */
export type Step = { readonly name: DirectiveName } | { readonly literal: string };

const SHORTHANDS: Record<string, string> = {
  F: '%Y-%m-%d',
  T: '%H:%M:%S',
  R: '%H:%M',
  D: '%m/%d/%y',
  c: '%a %b %d %H:%M:%S %Y',
  '+': '%a %b %d %T %Z %Y',
  r: '%I:%M:%S %p',
  v: '%d-%b-%Y',
  x: '%D',
  X: '%T',
  e: '%d',
  h: '%b',
  k: '%H',
  l: '%I',
  n: '\n',
  t: '\t',
  ':z': '%Z',
};

function split(format: string): (Step | undefined)[] {
  return [...format.matchAll(/%[-_0^]?(:z|[^]|$)|\s+|[^%\s]+/g)].flatMap(([literal, name]) => {
    if (name === undefined || name === '%') return [{ literal: name ?? literal }];
    if (Object.hasOwn(SHORTHANDS, name)) return split(SHORTHANDS[name]!);
    return [Object.hasOwn(DIRECTIVES, name) ? { name: name as DirectiveName } : undefined];
  });
}

const compiled = new BoundedMap<string, readonly Step[]>(256);

/** The steps of a strptime format. None when it has an unknown directive, or no directive at all. */
export function stepsOf(format: string): readonly Step[] {
  let steps = compiled.get(format);
  if (!steps) {
    const parts = split(format);
    steps = parts.every((step) => step !== undefined) && parts.some((step) => 'name' in step) ? parts : [];
    compiled.set(format, steps);
  }
  return steps;
}
