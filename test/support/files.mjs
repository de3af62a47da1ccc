import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const scratchRoot = realpathSync(mkdtempSync(join(tmpdir(), 'envish-test-')));
process.on('exit', () => rmSync(scratchRoot, { recursive: true, force: true }));

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** A new folder outside the checkout, holding `files`. */
export function folderWith(files = {}) {
  return writeFiles(mkdtempSync(join(scratchRoot, 'case-')), files);
}

export function fileWith(content, name = 'file') {
  return join(folderWith({ [name]: content }), name);
}

/** The ways in which editors and shells save a text. */
export function savedForms(text) {
  const crlf = text.replaceAll('\n', '\r\n');
  return {
    'UTF-8': text,
    'UTF-8 with a mark': `\ufeff${text}`,
    CRLF: crlf,
    CR: text.replaceAll('\n', '\r'),
    'no final newline': text.trimEnd(),
    'UTF-16LE from PowerShell': Buffer.from(`\ufeff${crlf}`, 'utf16le'),
    'UTF-16LE with no mark': Buffer.from(text, 'utf16le'),
    'UTF-16BE': Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'Windows-1252': Buffer.from(crlf.replaceAll('€', '\x80'), 'latin1'),
  };
}
