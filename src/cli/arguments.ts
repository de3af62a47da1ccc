import { existsSync } from 'node:fs';
import type { Command, Option } from 'commander';

/** The last option in a word such as `--groups`, `--groups=a` or `-qg`, if that option takes a value. */
function valuedOption(word: string, options: readonly Option[]): { option?: Option; hasValue: boolean } {
  const find = (flag: string): Option | undefined =>
    options.find(({ required, long, short }) => required && (flag === long || flag === short));
  if (word.startsWith('--')) return { option: find(word.split('=', 1)[0]!), hasValue: word.includes('=') };
  const letters = [...word.slice(1)];
  const at = letters.findIndex((letter) => find(`-${letter}`));
  return { option: find(`-${letters[at] ?? ''}`), hasValue: at < letters.length - 1 };
}

/** Whether a word after `--groups NAME` is another group. It is not if it could be the command's own argument. */
function isGroup(word: string, command: Command, isBeforeDashes: boolean): boolean {
  if (isBeforeDashes || command.registeredArguments.length === 0) return true;
  return command.name() !== 'run' && /^\w[\w-]*$/.test(word) && !existsSync(word);
}

/**
 * Rewrites two spellings that commander cannot take while `--config` may stand anywhere:
 * `--groups a b` becomes `--groups a --groups b`, and `run node -v` becomes `run -- node -v`.
 */
export function spellOut(program: Command, words: readonly string[]): string[] {
  const spelled: string[] = [];
  let command: Command | undefined;
  let afterGroups = false;
  for (let at = 0; at < words.length; at++) {
    const word = words[at]!;
    if (word === '--') return [...spelled, ...words.slice(at)];
    if (/^-./.test(word)) {
      const { option, hasValue } = valuedOption(word, [...program.options, ...(command?.options ?? [])]);
      afterGroups = option?.long === '--groups';
      spelled.push(word, ...(option && !hasValue ? words.slice(++at, at + 1) : []));
      continue;
    }
    afterGroups &&= command !== undefined && isGroup(word, command, words.includes('--', at));
    if (command?.name() === 'run' && !afterGroups) return [...spelled, '--', ...words.slice(at)];
    spelled.push(...(afterGroups ? ['--groups', word] : [word]));
    command ??= program.commands.find((each) => each.name() === word) ?? program;
  }
  return spelled;
}
