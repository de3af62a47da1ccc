import { Command, CommanderError } from 'commander';
import { VERSION } from '../internal.js';
import { spellOut } from './arguments.js';
import { addBuildNative } from './commands/build-native.js';
import { addCheck } from './commands/check.js';
import { addDeployment } from './commands/deployment.js';
import { addEncrypt } from './commands/encrypt.js';
import { addExample } from './commands/example.js';
import { addExplain } from './commands/explain.js';
import { addExtract } from './commands/extract.js';
import { addHeroku } from './commands/heroku.js';
import { addInit } from './commands/init.js';
import { addPublicScript } from './commands/public-script.js';
import { addRun } from './commands/run.js';
import { addScan } from './commands/scan.js';
import { addSet } from './commands/set.js';
import { EXIT_USAGE } from './exit.js';
import { handleOutputErrors, print } from './output.js';

/** The commands in the order of the help, by the names that each function adds. Calling a function loads its chunk. */
const COMMANDS: readonly (readonly [names: readonly string[], add: (program: Command) => void])[] = [
  [['check'], addCheck],
  [['check:compose', 'check:kubernetes'], addDeployment],
  [['check:heroku', 'check:heroku:binstub'], addHeroku],
  [['explain'], addExplain],
  [['run'], addRun],
  [['scan'], addScan],
  [['extract'], addExtract],
  [['example'], addExample],
  [['init'], addInit],
  [['encrypt'], addEncrypt],
  [['set'], addSet],
  [['public-script'], addPublicScript],
  [['build:native'], addBuildNative],
  [['version'], addVersion],
];

function addVersion(program: Command): void {
  program
    .command('version')
    .description('print the version')
    .action(() => print(VERSION));
}

/** The first word after any `--config FILE`. */
function commandNameIn([word = '', ...rest]: readonly string[]): string {
  if (word === '-c' || word === '--config') return commandNameIn(rest.slice(1));
  return word.startsWith('--config=') ? commandNameIn(rest) : word;
}

/** The program with the command that `words` name. Without one it has them all, for the help and for suggestions. */
function createProgram(words: readonly string[]): Command {
  const program = new Command('envish')
    .description("Checks and documents an app's environment variables against the schema in env.config.")
    .version(VERSION, '-v, --version')
    .option('-c, --config <file>', 'the schema file (default: the nearest env.config.{ts,mts,js,mjs,cjs})')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run `envish --help` for usage.')
    .addHelpText('after', '\nExit codes: 0 when all is well, 1 when the config is bad, 2 on wrong usage.')
    .exitOverride();
  const name = commandNameIn(words);
  const named = COMMANDS.filter(([names]) => names.includes(name));
  for (const [, add] of named.length > 0 ? named : COMMANDS) add(program);
  return program;
}

/** Parses `words` and runs the command that they name, which sets the exit code. */
export async function runProgram(words: readonly string[]): Promise<void> {
  handleOutputErrors();
  const program = createProgram(words);
  try {
    await program.parseAsync(spellOut(program, words), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    // Commander has printed its own message.
    process.exitCode = error.exitCode === 0 ? 0 : EXIT_USAGE;
  }
}
