import { join } from 'node:path';
import { ROOT, writeFiles } from './files.mjs';
import { succeed } from './run.mjs';

export function typeCheck(cwd, files, options = {}, tsc = join(ROOT, 'node_modules/typescript/bin/tsc')) {
  const compilerOptions = {
    strict: true,
    noEmit: true,
    module: 'nodenext',
    target: 'es2022',
    lib: ['es2023', 'decorators'],
    types: ['node'],
    skipLibCheck: true,
    ...options,
  };
  writeFiles(cwd, { 'tsconfig.json': JSON.stringify({ compilerOptions, files }) });
  succeed(process.execPath, [tsc], { cwd });
}
