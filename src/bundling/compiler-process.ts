// The program that `compileSchemaFile` runs. It reads a request from standard input, and prints the compilation.
import { readFileSync } from 'node:fs';
import type { CompileRequest } from './compilation.js';
import { compile } from './compile.js';

void compile(JSON.parse(readFileSync(0, 'utf8')) as CompileRequest).then((compilation) => {
  // The exit ends any timer or socket that the schema file has left open.
  process.stdout.write(`\0${JSON.stringify(compilation)}`, () => process.exit(0));
});
