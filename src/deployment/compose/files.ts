import { existsSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { decodeText, fileFailure, type FilePlace, MAX_FILE_BYTES, needNode, quote } from '../../internal.js';
import { STDIN } from '../../project/index.js';
import { Budget } from '../budget.js';
import { EnvFiles } from '../dialects/env-files.js';
import type { Notes } from '../notes.js';
import { readDocuments } from '../yaml/documents.js';
import { failAt, isNull, type Node } from '../yaml/nodes.js';
import { checkShape } from './shape.js';

// What it costs to come back to a file, counted in values.
const REVISIT_WEIGHT = 500;

/** A path as reports show it, and as files are opened: from the working folder. */
export function pathFrom(folder: string, path: string): string {
  return relative('', resolve(folder, path)) || '.';
}

export function isFile(path: string): boolean {
  return existsSync(path) && !statSync(path).isDirectory();
}

/** A path that leads through a file is worse than absent, and Compose refuses it even where it is optional. */
export function isAbsent(path: string): boolean {
  try {
    return !statSync(path);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT';
  }
}

export function requireFile(path: string, namedAt: FilePlace): string {
  if (existsSync(path)) return path;
  return fileFailure(namedAt.file)('file-missing', `names ${quote(path)}, which does not exist`, namedAt.line);
}

/** Compose reads UTF-8, and UTF-16 that has a byte-order mark. */
function readComposeFile(file: string): string {
  const bytes = needNode('Reading a file').readBytes(file, MAX_FILE_BYTES, fileFailure(file));
  const refuse = (line?: number): never =>
    failAt({ file, line }, 'is not UTF-8, which Compose refuses; save it as UTF-8');
  const text = decodeText(bytes, file, ({ line }) => refuse(line));
  return bytes.includes(0) && bytes[0]! < 0xfe ? refuse() : text;
}

/** Reads each of a project's files once. */
export class ProjectFiles {
  readonly budget = new Budget();
  readonly envFiles = new EnvFiles(this.budget);
  readonly #documents = new Map<string, readonly Node[]>();

  constructor(
    /** A refusal anywhere keeps Compose from starting any service. */
    readonly notes: Notes,
    readonly stdin: string | undefined,
  ) {}

  documentsOf(file: string): readonly Node[] {
    if (!this.#documents.has(file)) {
      const text = (file === STDIN ? this.stdin : undefined) ?? readComposeFile(file);
      const documents = [...readDocuments(text, file, 'compose')];
      for (const root of documents) {
        if (isNull(root)) failAt(root, 'has an empty document, as after a last ---, which Compose refuses');
        if (!root.entries) failAt(root, 'is not a Compose file: it holds no map');
        checkShape(root, this.notes);
      }
      this.#documents.set(file, documents);
    }
    return this.#documents.get(file)!;
  }

  /** Files that each include the next one twice would never end. */
  countRevisit(file: string, includedAt: FilePlace): void {
    const weight = this.#documents.get(file)?.reduce((sum, root) => sum + root.weight, REVISIT_WEIGHT) ?? 0;
    this.budget.spend(weight, includedAt);
  }
}
