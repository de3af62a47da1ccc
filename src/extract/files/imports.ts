// The project's import graph, found by pattern without parsing.
import { resolve, sep } from 'node:path';
import type { Resolver } from './resolve-import.js';

/** A file to scan. `path` is absolute. */
export interface SourceFile {
  readonly path: string;
  readonly text: string;
  readonly imports: readonly Import[];
  readonly packages: readonly string[];
}

export interface Import {
  readonly importer: SourceFile;
  /** The absolute path of the imported file. */
  readonly target: string;
  /** Where `from`, `require` or `import` stands before the specifier. */
  readonly index: number;
}

const SPECIFIER = /\b(?:from|import|require) ?\(?\s{0,40}['"]([^'"\n]{1,300})['"]/g;
const CLAUSE = /\b(?:import|export|const|let|var)\b[\w$*,:{}\s]*=?(?: await)?\s*$/;
const MAX_CLAUSE_LENGTH = 2000;

/** A file's imports. Those that lead to no file of the project or its workspace are listed as its `packages`. */
export function withImports(path: string, text: string, resolveImport: Resolver): SourceFile {
  const file = { path, text, imports: [] as Import[], packages: [] as string[] };
  for (const { 1: specifier, index } of text.matchAll(SPECIFIER)) {
    const target = resolveImport(specifier!, path);
    if (target === undefined) file.packages.push(specifier!);
    else file.imports.push({ importer: file, target, index });
  }
  return file;
}

/** The code before the specifier, such as `import { a, b }` or `const a =`. Empty if the import binds no name. */
export function clauseOf({ importer, index }: Import): string {
  const before = importer.text.slice(Math.max(0, index - MAX_CLAUSE_LENGTH), index);
  const start = Math.max(...['import ', 'export ', 'const ', 'let ', 'var '].map((word) => before.lastIndexOf(word)));
  return CLAUSE.exec(before.slice(Math.max(start, 0)))?.[0] ?? '';
}

/** Whether an import brings in code from outside the working folder, such as a package of the workspace. */
export function leavesWorkingFolder(found: Import): boolean {
  const isOutside = !found.target.startsWith(resolve('.') + sep) && !found.target.includes('node_modules');
  return isOutside && !/^(?:import|export) type\b/.test(clauseOf(found));
}
