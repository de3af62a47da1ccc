import { didYouMean } from '../../core/suggest.js';
import { countOf, escapeControls } from '../../core/wording.js';
import { EXIT_BAD_CONFIG, UsageError } from '../exit.js';
import { print, printError, printJson, printTable, printWarning } from '../output.js';
import { type FoundVariable, type Place, scan } from '../scan/scan.js';
import type { FileFlags } from '../scan/source-files.js';
import { type ConfigFlag, loadSchema } from '../schema-file.js';

export interface ExtractFlags extends ConfigFlag, FileFlags {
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

export async function extract(flags: ExtractFlags): Promise<number> {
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
