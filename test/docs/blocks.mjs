import { ts } from '../support/typescript.mjs';

const FILE_NAME = /^(?:\/\/|#) ((?:[\w-]+\/)*[\w-]*\.[\w.]+)\n/;
const VARIABLES = /^\/\/ With (.*)\n/;
const CLAIM = /^ \/\/ (=>|throws) (.+)/;

/** A page's fenced blocks. A first-line comment may name the block as a file, or give the variables that it runs with. */
export function blocksOf(markdown) {
  return [...markdown.matchAll(/^```(\w+)\n([^]*?)^```$/gm)].map(({ 1: language, 2: code, index }) => ({
    language,
    code,
    line: markdown.slice(0, index).split('\n').length,
    file: FILE_NAME.exec(code)?.[1],
    env: Object.fromEntries((VARIABLES.exec(code)?.[1].split(' ') ?? []).map((pair) => pair.split(/=(.*)/, 2))),
  }));
}

/** Turns each `expression; // => value` and `expression; // throws Name` into an assertion. */
export function withAssertions(code) {
  const { statements } = ts.createSourceFile('example.ts', code, ts.ScriptTarget.Latest, true);
  const lines = statements.map((statement) => {
    const [, kind, claimed] = CLAIM.exec(code.slice(statement.end)) ?? [];
    if (!kind) return statement.getText();
    const actual = statement.expression.getText();
    return kind === '=>'
      ? `assert.deepEqual(${actual}, ${claimed});`
      : `assert.throws(() => ${actual}, { name: '${claimed}' });`;
  });
  const asserted = lines.filter((line) => line.startsWith('assert.')).length;
  if (asserted !== code.split(/\/\/ (?:=>|throws) /).length - 1)
    throw new Error('A claim is not on a top-level statement');
  return ["import assert from 'node:assert/strict';", ...lines].join('\n');
}

export function toJavaScript(code) {
  return ts.transpile(code, { module: ts.ModuleKind.ES2022, target: ts.ScriptTarget.ES2022 });
}

/** The commands of a console block, each with the output shown under it. */
export function commandsOf(code) {
  return code
    .split(/^\$ /m)
    .slice(1)
    .map((entry) => entry.split(/\n([^]*)/, 2));
}
