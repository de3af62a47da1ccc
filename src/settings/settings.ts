import { checkOptions, choiceOf, type OptionRules, rule } from './options.js';

/** What a helper does with invalid text: warn and give the default, throw, or give the default in silence. */
export type OnInvalid = 'warn' | 'throw' | 'default';

/** The settings of the whole process. `configure` changes them. */
export interface Settings {
  /** Words that mean true. Replaces ENVIRONMENT_HELPERS_TRUTHY_STRINGS and the built-in list. */
  readonly truthy: readonly string[] | undefined;
  /** Words that mean false. Replaces ENVIRONMENT_HELPERS_FALSEY_STRINGS and the built-in list. */
  readonly falsey: readonly string[] | undefined;
  /** What helpers and namespaces do with invalid text. By default they warn, and give the default. */
  readonly onInvalid: OnInvalid;
  /** The zone of dates and times that give no offset: `'UTC'`, `'local'` or an IANA name. */
  readonly timeZone: string;
  /** Honour `KEY_FILE` for every variable, not only for those with `secret: true`. */
  readonly secretFiles: boolean;
  /** Keep the text of secret files for `cacheTtl` milliseconds. */
  readonly cache: boolean;
  /** For how many milliseconds. By default, ten minutes. */
  readonly cacheTtl: number;
}

const DEFAULTS: Settings = Object.freeze({
  truthy: undefined,
  falsey: undefined,
  onInvalid: 'warn',
  timeZone: 'UTC',
  secretFiles: false,
  cache: false,
  cacheTtl: 10 * 60 * 1000,
});

const knownZones = new Set(['UTC', 'local']);

export function isTimeZone(name: unknown): boolean {
  if (typeof name !== 'string') return false;
  if (knownZones.has(name)) return true;
  try {
    // Only canonical names are kept, which bounds the set.
    knownZones.add(new Intl.DateTimeFormat('en-US', { timeZone: name }).resolvedOptions().timeZone);
    return true;
  } catch {
    return false;
  }
}

export const SETTING_RULES = {
  truthy: rule.texts,
  falsey: rule.texts,
  onInvalid: choiceOf('warn', 'throw', 'default'),
  timeZone: { expected: '"UTC", "local" or an IANA name such as "Europe/Paris"', accepts: isTimeZone },
  secretFiles: rule.boolean,
  cache: rule.boolean,
  cacheTtl: { expected: 'milliseconds, 0 or more', accepts: (value) => typeof value === 'number' && value >= 0 },
} satisfies OptionRules;

let settings = DEFAULTS;

/** Each change makes a new object, so a cache can tell by identity that it is out of date. */
export function currentSettings(): Settings {
  return settings;
}

/**
 * Changes the settings of the whole process, and returns them. `undefined` restores a setting's default.
 *
 * @example
 * configure({ onInvalid: 'throw', timeZone: 'Europe/Paris' });
 */
export function configure(changes?: Partial<Settings>): Settings {
  if (changes === undefined) return settings;
  checkOptions('configure()', changes, SETTING_RULES);
  const given = Object.entries(changes).map(([name, value]) => [
    name,
    Array.isArray(value) ? Object.freeze(value.slice()) : (value ?? DEFAULTS[name as keyof Settings]),
  ]);
  settings = Object.freeze({ ...settings, ...(Object.fromEntries(given) as Partial<Settings>) });
  return settings;
}

export function restoreSettings(): void {
  settings = Object.freeze({ ...DEFAULTS });
}
