import { type Command, Option } from 'commander';

export const JSON_FLAG = ['--json', 'print JSON'] as const;
export const FORCE_FLAG = ['--force', 'overwrite what exists'] as const;

/** Adds a command whose `run` gets the flags and then the arguments, and gives the exit code. */
export function addCommand<Flags>(
  program: Command,
  name: string,
  description: string,
  run: (flags: Flags, args: string[]) => number | Promise<number>,
): Command {
  const command = program.command(name).description(description);
  return command.action(async () => {
    process.exitCode = await run(command.optsWithGlobals() as Flags, command.args);
  });
}

export function appending(value: string, previous: readonly string[] = []): string[] {
  return [...previous, value];
}

export function groupsOption(fallback: string): Option {
  const joining = (value: string, previous?: string): string => (previous ? `${previous},${value}` : value);
  const description = `groups to require, separated by commas or spaces (default: ${fallback})`;
  return new Option('-g, --groups <names>', description).argParser(joining);
}

export function withVerdictFlags(command: Command): Command {
  return command
    .option('-q, --quiet', 'print nothing when all is well')
    .option(...JSON_FLAG)
    .option('--strict', 'fail on warnings too');
}
