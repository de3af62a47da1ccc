import { existsSync, readFileSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import type { Rule } from 'eslint';
import { findUpward } from '../project/index.js';

/** The `type` of the package that a path is in. */
function packageType(path: string): string | undefined {
  const manifest = findUpward(['package.json'], dirname(path));
  return manifest && /"type"\s*:\s*"(module|commonjs)"/.exec(readFileSync(manifest, 'utf8'))?.[1];
}

/** ESLint takes every .js file for a module by default, so this checks the file's syntax, then package.json. */
export function usesRequire({ sourceCode, filename, languageOptions }: Rule.RuleContext): boolean {
  if (/\.[cm]js$/.test(filename)) return filename.endsWith('.cjs');
  if (/\.[cm]?tsx?$/.test(filename) || sourceCode.ast.body.some(({ type }) => /^(?:Import|Export)/.test(type)))
    return false;
  const { globalScope } = sourceCode.scopeManager;
  const isUsed = (name: string): boolean =>
    Boolean(globalScope?.set.get(name)?.references.length) ||
    Boolean(globalScope?.through.some(({ identifier }) => identifier.name === name));
  if (languageOptions.sourceType !== 'module' || ['require', 'module', 'exports'].some(isUsed)) return true;
  if (!filename.endsWith('.js') || !existsSync(filename)) return false;
  const type = packageType(resolve(filename));
  // With no type, Node runs a file as a module when it has syntax that only a module can have.
  return type === undefined ? !/\bimport\.meta\b|\bawait\b/.test(sourceCode.text) : type === 'commonjs';
}
