import { type Command, Option } from 'commander';
import { appending, groupsOption } from './command.js';

/** Adds the flags that choose the environment to check: groups, .env files and the mode. */
export function withEnvironmentFlags(command: Command): Command {
  return command
    .addOption(groupsOption('ENVISH_GROUPS, or default'))
    .option('-e, --env-file <file>', 'also read a .env file; repeat for more', appending)
    .option('--mode <name>', 'read .env, .env.local and the files of this mode, and take its defaults')
    .addOption(
      new Option('--convention <name>', "the order of a mode's files (default: the app's framework's)").choices([
        'next',
        'vite',
      ]),
    )
    .option('--offline', 'ask no provider, and count what one might give as unknown')
    .option('--expand', 'replace ${NAME} in the values of .env files');
}

export function withEnvironmentOrStdinFlags(command: Command): Command {
  return withEnvironmentFlags(command).option(
    '--stdin',
    'read a JSON object from standard input in place of the environment',
  );
}
