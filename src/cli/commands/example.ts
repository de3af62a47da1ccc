import { type Command, Option } from 'commander';
import { type ExampleFormat, exampleText, firstOutdatedLine } from '../../example/index.js';
import { escapeControls, readTextFile, UsageError } from '../../internal.js';
import { type ConfigFlag, loadSchema } from '../../project/index.js';
import { addCommand } from '../command.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { print, printError, printWarning } from '../output.js';

interface ExampleFlags extends ConfigFlag {
  readonly format: ExampleFormat;
  readonly check?: string;
}

async function example(flags: ExampleFlags): Promise<number> {
  const { format, check: file } = flags;
  const schema = await loadSchema(flags);
  if (file === undefined) {
    print(exampleText(schema, format));
    return 0;
  }
  const text = readTextFile(file, printWarning);
  const line = firstOutdatedLine(text, schema, format);
  if (line === undefined) return 0;
  if (format === 'env' && text.startsWith('|')) {
    throw new UsageError(`${escapeControls(file)} is a Markdown table. Pass --format markdown.`);
  }
  // The line itself is not shown, because someone may have put a real secret there.
  const command = `envish example${format === 'markdown' ? ' --format markdown' : ''}`;
  printError(`${escapeControls(file)}:${line} is out of date. Write the file again with \`${command}\`.`);
  return EXIT_BAD_CONFIG;
}

export function addExample(program: Command): void {
  addCommand(program, 'example', 'print a .env.example for the schema', example)
    .addOption(new Option('--format <format>', 'what to print').choices(['env', 'markdown']).default('env'))
    .option('--check <file>', 'print nothing, and fail when that file is out of date');
}
