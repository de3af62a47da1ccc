import { existsSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { OnWarning } from '../../../sources/source.js';
import { readTextFile } from '../../../sources/text-file.js';
import { UsageError } from '../../exit.js';
import { loadGlob } from '../../on-demand.js';
import { readStdin, STDIN } from '../../stdin.js';
import { refuseChart, refuseKustomization } from './unrendered.js';

const KUSTOMIZATION = /^(?:kustomization\.ya?ml|Kustomization)$/;

function filesAt(path: string): string[] {
  if (!existsSync(path) || !statSync(path).isDirectory()) return [path];
  const options = { cwd: path, ignore: ['**/node_modules/**'], followSymbolicLinks: false };
  const files = loadGlob().globSync(['**/*.{yaml,yml,json}', '**/Kustomization'], options);
  if (files.length === 0) throw new UsageError(`${path} holds no .yaml, .yml or .json file.`);
  return files.sort().map((file) => join(path, file));
}

/** The name and text of each file that the arguments stand for. With none, standard input is read. */
export async function* readInputs(paths: readonly string[], onWarning: OnWarning): AsyncGenerator<[string, string]> {
  const files = new Set(paths.length > 0 ? paths.flatMap((path) => (path === '-' ? path : filesAt(path))) : ['-']);
  for (const file of files) {
    if (basename(file) === 'Chart.yaml') refuseChart(file);
    if (KUSTOMIZATION.test(basename(file))) refuseKustomization(file);
  }
  const usage = 'Name a file or a folder, or pipe manifests in, as in: helm template . | envish check:kubernetes -';
  for (const file of files) {
    yield file === '-' ? [STDIN, await readStdin(usage, onWarning)] : [file, readTextFile(file, onWarning)];
  }
}
