import { SourceError } from '../../errors/errors.js';
import { createIssue, type Issue } from '../../errors/issues.js';
import { type Read, readsAt } from '../../reads/reads.js';
import { usageOf } from '../../reads/usage.js';
import { readTextFile } from '../../sources/text-file.js';
import { startProgress } from '../output.js';
import { parseSource } from './parse-source.js';
import { type FileFlags, findSourceFiles } from './source-files.js';

export interface Place {
  readonly file: string;
  readonly line: number;
}

export interface FoundVariable {
  readonly name: string;
  /** The type that the code reads it as, where it says. */
  readonly type: string | undefined;
  readonly secret: boolean;
  readonly reads: readonly Place[];
}

export interface Scan {
  readonly files: number;
  readonly variables: readonly FoundVariable[];
  /** Reads whose name is computed at run time. */
  readonly computed: readonly Place[];
  readonly warnings: readonly Issue[];
}

type FoundRead = Place & Pick<Read, 'name' | 'type' | 'secret'>;

function readsInFile(file: string): FoundRead[] {
  const text = readTextFile(file, () => undefined);
  const { nodes, findBinding } = parseSource(text, file);
  return nodes
    .flatMap((node) => readsAt(node, findBinding))
    .map(({ name, type, secret, node }) => ({
      name,
      secret,
      file,
      line: node.loc?.start.line ?? 0,
      type: type ?? usageOf(node)?.type,
    }))
    .sort((first, second) => first.line - second.line);
}

// The parser's message is left out, since it can quote the code.
function warningFor(file: string, error: unknown): Issue {
  if (error instanceof SourceError) return error.issues[0]!;
  if (!(error instanceof SyntaxError || error instanceof RangeError)) throw error;
  const line = (error as { loc?: { line: number } }).loc?.line;
  return createIssue({
    code: 'file-malformed',
    file,
    line,
    problem: 'The file does not parse, so its reads are not listed',
  });
}

export function scan(flags: FileFlags): Scan {
  const files = findSourceFiles(flags);
  const progress = startProgress('scanned', files.length);
  const warnings: Issue[] = [];
  const byName = new Map<string | undefined, FoundRead[]>();
  for (const file of files) {
    try {
      for (const read of readsInFile(file))
        (byName.get(read.name) ?? byName.set(read.name, []).get(read.name))?.push(read);
    } catch (error) {
      warnings.push(warningFor(file, error));
    }
    progress.advance();
  }
  progress.end();

  const placesOf = (reads: FoundRead[] = []): Place[] => [
    ...new Map(reads.map(({ file, line }) => [`${file}:${line}`, { file, line }])).values(),
  ];
  const names = [...byName.keys()].filter((name) => name !== undefined).sort();
  const variables = names.map((name) => ({
    name,
    type: byName.get(name)?.find(({ type }) => type)?.type,
    secret: byName.get(name)?.some(({ secret }) => secret) ?? false,
    reads: placesOf(byName.get(name)),
  }));
  return { files: files.length, variables, computed: placesOf(byName.get(undefined)), warnings };
}
