import { Command, Option } from 'commander';
import { VERSION } from '../core/version.js';
import { check, type CheckFlags } from './commands/check.js';
import { example } from './commands/example.js';
import { explain } from './commands/explain.js';
import { extract } from './commands/extract.js';
import { checkHeroku, writeBinstub } from './commands/heroku.js';
import { init } from './commands/init.js';
import { print } from './output.js';

const GROUPS = '-g, --groups <names>';
const JSON_FLAG = ['--json', 'print JSON'] as const;
const FORCE_FLAG = ['--force', 'overwrite what exists'] as const;

function appending(value: string, previous: readonly string[] = []): string[] {
  return [...previous, value];
}

function groupsOption(fallback: string): Option {
  const joining = (value: string, previous?: string): string => (previous ? `${previous},${value}` : value);
  return new Option(GROUPS, `groups to require, separated by commas (default: ${fallback})`).argParser(joining);
}

function withSubjectFlags(command: Command): Command {
  return command
    .addOption(groupsOption('ENVISH_GROUPS, or default'))
    .option('-e, --env-file <file>', 'also read a .env file; repeat for more', appending)
    .option('--stdin', 'read a JSON object from standard input in place of the environment');
}

function withVerdictFlags(command: Command): Command {
  return command
    .option('-q, --quiet', 'print nothing when all is well')
    .option(...JSON_FLAG)
    .option('--strict', 'fail on warnings too');
}

export function createProgram(): Command {
  const program = new Command('envish')
    .description("Checks and documents an app's environment variables against the schema in env.config.")
    .version(VERSION, '-v, --version')
    .option('-c, --config <file>', 'the schema file (default: the nearest env.config.{ts,mts,js,mjs,cjs})')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run `envish --help` for usage.')
    .addHelpText('after', '\nExit codes: 0 when all is well, 1 when the config is bad, 2 on wrong usage.')
    .exitOverride();

  function add<Flags>(name: string, description: string, run: (flags: Flags) => number | Promise<number>): Command {
    return program
      .command(name)
      .description(description)
      .action(async (_, command: Command) => {
        process.exitCode = await run(command.optsWithGlobals() as Flags);
      });
  }

  withVerdictFlags(
    withSubjectFlags(add('check', 'check the environment against the schema', (flags: CheckFlags) => check(flags))),
  );
  withVerdictFlags(add('check:heroku', 'check the output of `heroku config --json`, piped in', checkHeroku)).addOption(
    groupsOption('default,production'),
  );
  add('check:heroku:binstub', 'write a script that checks a Heroku app', writeBinstub)
    .option('-a, --app <name>', 'the Heroku app')
    .option('-d, --dest <file>', 'where to write it', 'bin/heroku-env-check')
    .addOption(groupsOption('default,production'))
    .option(...FORCE_FLAG);
  withSubjectFlags(add('explain', "show each variable's value and where it came from", explain)).option(...JSON_FLAG);
  add('extract', 'list the variables that the code reads', extract)
    .option('--globs <patterns...>', 'the files to scan (default: all that git does not ignore)')
    .option('--tests', 'scan test files too')
    .option('--check', 'fail on variables that the schema lacks')
    .option(...JSON_FLAG);
  add('example', 'print a .env.example for the schema', example)
    .addOption(new Option('--format <format>', 'what to print').choices(['env', 'markdown']).default('env'))
    .option('--check <file>', 'print nothing, and fail when that file is out of date');
  add('init', 'write a starter env.config from the code and any .env file', init)
    .option('--wire', "also add the check to package.json's scripts")
    .option(...FORCE_FLAG);
  program
    .command('version')
    .description('print the version')
    .action(() => print(VERSION));
  return program;
}
