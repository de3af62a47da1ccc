import type { Command } from 'commander';
import {
  type FileOptions,
  isSystemVariable,
  type FoundVariable,
  type FileLine,
  type Extraction,
  extractVariables,
} from '../../extract/index.js';
import type { Schema } from '../../index.js';
import { countOf, didYouMean, escapeControls, UsageError } from '../../internal.js';
import { type ConfigFlag, loadSchema } from '../../project/index.js';
import { addCommand, JSON_FLAG } from '../command.js';
import { EXIT_BAD_CONFIG } from '../exit.js';
import { describeSkipped, printExtractionWarnings, showProgress } from '../extraction-report.js';
import { print, printError, printJson, printTable, printWarning } from '../output.js';

interface ExtractFlags extends ConfigFlag, FileOptions {
  readonly json?: boolean;
  readonly check?: boolean;
}

/** Each hint compares a name with the whole schema. */
const MAX_HINTS = 50;

function where({ file, line }: FileLine): string {
  return `${file}:${line}`;
}

function rowsOf(label: string, reads: readonly FileLine[]): string[][] {
  return reads.map((place) => [label, where(place)]);
}

function declaredNames({ variables }: Schema): Set<string> {
  // A schema from an older envish has no `otherNames`.
  const names = variables.flatMap(({ variable, otherNames = [], readsFile }) =>
    [variable, ...otherNames].flatMap((name) => (readsFile ? [name, `${name}_FILE`] : [name])),
  );
  return new Set(names);
}

function reportUndeclared({ name, reads }: FoundVariable, declared: Iterable<string>): void {
  printError(
    escapeControls(`${reads.map(where).join(', ')}: ${name} is not in the schema.${didYouMean(name, declared)}`),
  );
}

function printAsJson(found: Extraction, undeclared: readonly FoundVariable[] | undefined): void {
  const { files, computed, unfollowed, skipped, warnings } = found;
  const variables = found.variables.map(({ name, usage: { type, secret }, reads }) => ({
    name,
    type,
    secret,
    reads,
  }));
  printJson({
    files,
    variables,
    computed,
    unfollowed,
    skipped,
    warnings,
    undeclared: undeclared?.map(({ name }) => name),
  });
}

function printAsText(
  found: Extraction,
  undeclared: readonly FoundVariable[] | undefined,
  declared: ReadonlySet<string>,
): void {
  const { files, variables, computed } = found;
  printExtractionWarnings(found, undeclared !== undefined);
  const rows = [...variables.flatMap(({ name, reads }) => rowsOf(name, reads)), ...rowsOf('(computed name)', computed)];
  if (!undeclared && rows.length > 0) printTable(['VARIABLE', 'READ AT'], rows);
  undeclared?.forEach((variable, index) => reportUndeclared(variable, index < MAX_HINTS ? declared : []));
  const verdict =
    undeclared && variables.length > 0
      ? `, ${undeclared.length === 0 ? 'all' : `${undeclared.length} not`} in the schema`
      : '';
  const summary = `${countOf(variables.length, 'variable')} in ${countOf(files, 'file')}${verdict}`;
  print([summary, describeSkipped(found)].filter(Boolean).join('; '));
}

async function extract(flags: ExtractFlags): Promise<number> {
  const schema = flags.check ? await loadSchema(flags) : undefined;
  const found = extractVariables({ ...flags, startProgress: showProgress });
  if (found.files === 0 && flags.globs) {
    const skipped = describeSkipped(found);
    throw new UsageError(`No source file matches --globs${skipped ? `: ${skipped}` : ''}. Test files need --tests.`);
  }
  const declared = schema ? declaredNames(schema) : new Set<string>();
  const undeclared =
    schema &&
    found.variables.filter(
      ({ name, isBundlerConstant }) => !declared.has(name) && !isSystemVariable(name) && !isBundlerConstant,
    );
  if (flags.json) printAsJson(found, undeclared);
  else printAsText(found, undeclared, declared);

  if (!undeclared || found.variables.length > 0) return undeclared?.length ? EXIT_BAD_CONFIG : 0;
  if (found.loadsSchema) {
    printWarning({ message: 'No variable is read outside the schema, so there was nothing to compare.' });
    return 0;
  }
  printError('Nothing was checked: no code was found that reads a variable or loads the schema.');
  return EXIT_BAD_CONFIG;
}

export function addExtract(program: Command): void {
  addCommand(program, 'extract', 'list the variables that the code reads', extract)
    .option('--globs <patterns...>', 'the files to scan (default: all that git does not ignore)')
    .option('--tests', 'scan test files too')
    .option('--check', 'fail on variables that the schema lacks')
    .option(...JSON_FLAG);
}
