// The licences of the libraries that are built into dist/, which ask that their notices go with every copy.
import { readdirSync, readFileSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules[/\\](?:@[^/\\]+[/\\])?[^/\\]+/;

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is built in, but has no licence file.`);
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** `chunks` are the output of rolldown. */
export function licenceNotices(chunks) {
  const files = chunks.flatMap(({ moduleIds = [] }) => moduleIds.filter((id) => isAbsolute(id)));
  const folders = files.flatMap((file) => PACKAGE_FOLDER.exec(relative('.', file)) ?? []);
  const notices = [...new Set(folders)].map(noticeOf).sort();
  const heading = 'The files in this folder contain parts of these libraries.';
  return `${[heading, ...notices].join(`\n\n${'-'.repeat(80)}\n`)}\n`;
}
