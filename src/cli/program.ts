import { Command } from 'commander';
import { VERSION } from '../internal.js';
import { addCheck } from './commands/check.js';
import { addDeployment } from './commands/deployment.js';
import { addExample } from './commands/example.js';
import { addExplain } from './commands/explain.js';
import { addExtract } from './commands/extract.js';
import { addHeroku } from './commands/heroku.js';
import { addInit } from './commands/init.js';
import { addRun } from './commands/run.js';
import { addScan } from './commands/scan.js';
import { print } from './output.js';

const COMMANDS = [addCheck, addDeployment, addHeroku, addExplain, addRun, addScan, addExtract, addExample, addInit];

export function createProgram(): Command {
  const program = new Command('envish')
    .description("Checks and documents an app's environment variables against the schema in env.config.")
    .version(VERSION, '-v, --version')
    .option('-c, --config <file>', 'the schema file (default: the nearest env.config.{ts,mts,js,mjs,cjs})')
    .configureHelp({ showGlobalOptions: true })
    .showHelpAfterError('Run `envish --help` for usage.')
    .addHelpText('after', '\nExit codes: 0 when all is well, 1 when the config is bad, 2 on wrong usage.')
    .exitOverride();
  for (const add of COMMANDS) add(program);
  program
    .command('version')
    .description('print the version')
    .action(() => print(VERSION));
  return program;
}
