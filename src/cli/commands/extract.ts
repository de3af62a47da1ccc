import type { Command } from 'commander';
import { didYouMean } from '../../support/suggest.js';
import { countOf, escapeControls } from '../../support/wording.js';
import { addCommand, JSON_FLAG } from '../command.js';
import { EXIT_BAD_CONFIG, UsageError } from '../exit.js';
import { type FoundVariable, type Place, scan } from '../extract/scan.js';
import type { FileFlags } from '../extract/source-files.js';
import { print, printError, printJson, printTable, printWarning } from '../output.js';
import { type ConfigFlag, loadSchema } from '../schema-file.js';

interface ExtractFlags extends ConfigFlag, FileFlags {
  readonly json?: boolean;
  readonly check?: boolean;
}

function where({ file, line }: Place): string {
  return `${file}:${line}`;
}

function rowsOf(label: string, reads: readonly Place[]): string[][] {
  return reads.map((place) => [label, where(place)]);
}

function reportUndeclared({ name, reads }: FoundVariable, declared: ReadonlySet<string>): void {
  printError(
    escapeControls(`${reads.map(where).join(', ')}: ${name} is not in the schema.${didYouMean(name, declared)}`),
  );
}

async function extract(flags: ExtractFlags): Promise<number> {
  const schema = flags.check ? await loadSchema(flags) : undefined;
  const { files, variables, computed, warnings } = scan(flags);
  if (files === 0 && flags.globs)
    throw new UsageError('No JavaScript or TypeScript file matches --globs. Test files need --tests.');
  const declared = new Set(
    schema?.variables.flatMap(({ variable, readsFile }) => (readsFile ? [variable, `${variable}_FILE`] : [variable])),
  );
  const undeclared = schema ? variables.filter(({ name }) => !declared.has(name)) : [];

  if (flags.json) {
    printJson({ files, variables, computed, warnings, undeclared: schema && undeclared.map(({ name }) => name) });
  } else {
    warnings.forEach(printWarning);
    const rows = [
      ...variables.flatMap(({ name, reads }) => rowsOf(name, reads)),
      ...rowsOf('(computed name)', computed),
    ];
    if (!schema && rows.length > 0) printTable(['VARIABLE', 'READ AT'], rows);
    for (const variable of undeclared) reportUndeclared(variable, declared);
    const verdict = schema ? `, ${undeclared.length === 0 ? 'all' : `${undeclared.length} not`} in the schema` : '';
    print(`${countOf(variables.length, 'variable')} in ${countOf(files, 'file')}${verdict}`);
  }
  return undeclared.length > 0 ? EXIT_BAD_CONFIG : 0;
}

export function addExtract(program: Command): void {
  addCommand(program, 'extract', 'list the variables that the code reads', extract)
    .option('--globs <patterns...>', 'the files to scan (default: all that git does not ignore)')
    .option('--tests', 'scan test files too')
    .option('--check', 'fail on variables that the schema lacks')
    .option(...JSON_FLAG);
}
