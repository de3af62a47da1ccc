import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocksOf } from '../docs/blocks.mjs';
import { ROOT, writeFiles } from '../support/files.mjs';
import { project } from './setup.mjs';

/** The files that docs/frameworks.md shows under a heading. */
export function filesUnder(heading) {
  const sections = readFileSync(join(ROOT, 'docs/frameworks.md'), 'utf8').split(/^## /m);
  const blocks = blocksOf(sections.find((section) => section.startsWith(`${heading}\n`)));
  return Object.fromEntries(blocks.flatMap(({ file, code }) => (file ? [[file, code]] : [])));
}

/** A new app inside a project, whose packages it finds as it would in a monorepo. */
export function appWith(files, parent = project) {
  return writeFiles(mkdtempSync(join(parent, 'app-')), { 'package.json': '{ "type": "module" }', ...files });
}

/** The text of all the files in a folder. */
export function textIn(folder) {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
  return files.map(({ parentPath, name }) => readFileSync(join(parentPath, name), 'utf8')).join('\n');
}
