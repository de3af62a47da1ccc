import { type Dirent, existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import { messageOf, type OnWarning, readTextFile, UsageError } from '../../internal.js';
import { readStdin, STDIN } from '../../project/index.js';
import { refuseChart, refuseKustomization } from './templates.js';

const KUSTOMIZATION = /^(?:kustomization\.ya?ml|Kustomization)$/;
const MANIFEST = /\.(?:ya?ml|json)$|^Kustomization$/;

function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    throw new UsageError(`${folder} cannot be read: ${messageOf(error)}`);
  }
}

/** A link to a file counts, even a broken one. A link to a folder does not, since it may lead in a circle. */
function filesBelow(folder: string): string[] {
  return entriesOf(folder).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.name.startsWith('.') || entry.name === 'node_modules') return [];
    if (entry.isDirectory()) return filesBelow(path);
    return MANIFEST.test(entry.name) && (entry.isFile() || (entry.isSymbolicLink() && !isFolder(path))) ? path : [];
  });
}

/** A key that is the same for every path to one file. */
function identityOf(file: string): string {
  try {
    return file === '-' ? file : realpathSync(file);
  } catch {
    // Reading it will say what is wrong.
    return file;
  }
}

function withoutRepeats(files: readonly string[]): string[] {
  const seen = new Set<string>();
  return files.filter((file) => {
    const identity = identityOf(file);
    return !seen.has(identity) && seen.add(identity);
  });
}

function filesAt(path: string): string[] {
  if (!isFolder(path)) return [path];
  const files = filesBelow(path);
  if (files.length === 0) throw new UsageError(`${path} holds no .yaml, .yml or .json file.`);
  return files.sort();
}

/** The name and text of each file that the arguments stand for. With none, standard input is read. */
export async function* readInputs(paths: readonly string[], onWarning: OnWarning): AsyncGenerator<[string, string]> {
  const files = withoutRepeats(
    paths.length > 0 ? paths.flatMap((path) => (path === '-' ? path : filesAt(path))) : ['-'],
  );
  for (const file of files) {
    if (basename(file) === 'Chart.yaml') refuseChart(file);
    if (KUSTOMIZATION.test(basename(file))) refuseKustomization(file);
  }
  const usage = 'Name a file or a folder, or pipe manifests in, as in: helm template . | envish check:kubernetes -';
  for (const file of files) {
    yield file === '-' ? [STDIN, await readStdin(usage, onWarning)] : [file, readTextFile(file, onWarning)];
  }
}
