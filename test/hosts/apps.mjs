import { mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { blocksOf } from '../docs/blocks.mjs';
import { ROOT, writeFiles } from '../support/files.mjs';
import { project } from './setup.mjs';

/** A comment on a block's first line names its file. In an Astro component, that line follows `---`. */
const FILE_NAME = /^(?:---\n)?(?:\/\/|<!--) (\S+\.\w+)(?: -->)?\n/;

/** The files that a page of the manual shows under a heading, up to the next heading. */
export function filesUnder(page, heading) {
  const docs = join(ROOT, 'docs');
  const path = readdirSync(docs, { recursive: true }).find((each) => basename(each) === page);
  const sections = readFileSync(join(docs, path), 'utf8').split(/^##? /m);
  const blocks = blocksOf(sections.find((section) => section.startsWith(`${heading}\n`)));
  const named = blocks.map(({ code }) => [FILE_NAME.exec(code)?.[1], code]);
  return Object.fromEntries(named.filter(([name]) => name));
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

/** Text that would end a script tag, or a string in it, if it were written there as it is. */
export const AWKWARD_TEXT = '</script><script>document.title="broken"</script><!-- é😀\u2028\'"`\\';
