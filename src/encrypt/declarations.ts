// What the schema, if the project has one, says of the values in a file.
import type { Explanation, Issue, VariableInfo } from '../index.js';
import { holdsCredentials, isSecretName, type OnWarning, REDACTED } from '../internal.js';
import type { EditOptions } from './editable-file.js';

export interface Verdict {
  readonly isSecret: boolean;
  readonly issues: readonly Issue[];
}

export function namesOf({ variable, otherNames = [] }: VariableInfo): string[] {
  return [variable, ...otherNames];
}

/** Whether `name` is the variable's, with or without the suffix that `keyAlias` adds. */
export function isNameOf(info: VariableInfo, name: string): boolean {
  return namesOf(info).some((each) => name === each || name.startsWith(`${each}_`));
}

function groupBy<Item>(items: readonly Item[], keysOf: (item: Item) => string[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) for (const key of keysOf(item)) groups.set(key, [...(groups.get(key) ?? []), item]);
  return groups;
}

/** Checks `from` with no secret file or provider, and gives a function that tells about each of its variables. */
export function checkValues(
  from: Readonly<Record<string, string>>,
  schema: EditOptions['schema'],
  onWarning: OnWarning = () => undefined,
): (name: string) => Verdict {
  const explained = schema?.explain({ from, envFiles: [], groups: schema.groups, remote: true, onWarning }) ?? [];
  const rows = groupBy<Explanation>(explained, ({ key, variable }) => [key ?? variable]);
  const declared = groupBy(schema?.variables ?? [], namesOf);
  const secrets = schema?.variables.filter(({ secret }) => secret) ?? [];

  function hasSecretName(name: string): boolean {
    const isAliasOfSecret = (): boolean => !name.endsWith('_FILE') && secrets.some((info) => isNameOf(info, name));
    return declared.get(name)?.some(({ secret }) => secret) ?? (isSecretName(name) || isAliasOfSecret());
  }

  return (name) => {
    const own = rows.get(name) ?? [];
    // The schema shows a value with its credentials masked, as far as `secret: false` lets it.
    const shown = own.flatMap(({ value }) => value ?? []);
    const hasSecretText =
      shown.length > 0 ? shown.some((text) => text.includes(REDACTED)) : holdsCredentials(from[name] ?? '');
    return { isSecret: hasSecretText || hasSecretName(name), issues: own.flatMap(({ issue }) => issue ?? []) };
  };
}
