// Writes the manual's API reference from the JSDoc in the built declarations: node scripts/api-reference.mjs [--check]
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import ts from 'typescript';
import { ROOT } from './package-files.mjs';

const PAGE = join(ROOT, 'docs/reference/api.md');
const TYPES = join(ROOT, 'dist/types');

const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const entries = Object.entries(exports).flatMap(([name, { types }]) =>
  types ? [[`envish${name.slice(1)}`, join(ROOT, types.default ?? types)]] : [],
);
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.Node20, lib: ['lib.es2023.d.ts'], types: [], strict: true },
);
const checker = program.getTypeChecker();
const undocumented = [];

const isOurs = (declaration) =>
  !ts.isSourceFile(declaration) && join(declaration.getSourceFile().fileName).startsWith(TYPES);
const commentOf = (symbol) => ts.displayPartsToString(symbol.getDocumentationComment(checker));

function examplesOf(symbol) {
  const examples = symbol.getJsDocTags(checker).filter(({ name }) => name === 'example');
  const texts = examples.map(({ text }) => ts.displayPartsToString(text).replace(/^```\w*\n|\n```$/g, ''));
  return [...new Set(texts)].map((code) => `\`\`\`typescript\n${code}\n\`\`\``);
}

/** The ways to call a value, by its parameters' names. The full generic signatures help a compiler, not a reader. */
function callsOf(name, type) {
  const parameterOf = ({ name, valueDeclaration: node }) =>
    node.dotDotDotToken ? `...${name}` : checker.isOptionalParameter(node) ? `${name}?` : name;
  const calls = type.getCallSignatures().map(({ parameters }) => `${name}(${parameters.map(parameterOf).join(', ')})`);
  return [...new Set(calls)];
}

/** A table of an object type's documented members. */
function membersOf(type) {
  const members = type.isUnion() ? [] : type.getProperties().filter((member) => member.declarations?.some(isOurs));
  const rows = members.filter(commentOf).map((member) => {
    const [call = member.name] = callsOf(member.name, checker.getTypeOfSymbol(member));
    return `| \`${call}\` | ${commentOf(member).replace(/\s+/g, ' ').replaceAll('|', '\\|')} |`;
  });
  return rows.length > 0 ? [['| Member | Meaning |', '| --- | --- |', ...rows].join('\n')] : [];
}

function describe(name, symbol) {
  const isType = symbol.flags & ts.SymbolFlags.Type;
  const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const calls = isType ? [] : callsOf(name, type).map((call) => `\`${call}\``);
  if (!commentOf(symbol)) undocumented.push(name);
  // An error class inherits all its members, so only the base lists them.
  const listsMembers =
    isType &&
    !(symbol.flags & ts.SymbolFlags.Class && type.getBaseTypes()?.some(({ symbol }) => isOurs(symbol.declarations[0])));
  return [
    `### ${name}`,
    calls.join(' or '),
    commentOf(symbol),
    ...examplesOf(symbol),
    ...(listsMembers ? membersOf(type) : []),
  ];
}

function describeEntry([entry, file]) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file));
  const assigned = module.exports.get('export=');
  const symbols = (assigned ? [assigned] : checker.getExportsOfModule(module)).map((symbol) => ({
    name: ['export=', 'default'].includes(symbol.name) ? `The default export of ${entry}` : symbol.name,
    symbol: symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol,
  }));
  // Functions and objects come first, then classes, then types.
  const rankOf = ({ symbol: { flags } }) => (flags & ts.SymbolFlags.Class ? 1 : flags & ts.SymbolFlags.Value ? 0 : 2);
  symbols.sort((first, second) => rankOf(first) - rankOf(second) || first.name.localeCompare(second.name, 'en'));
  return symbols.length > 0 ? [`## ${entry}`, ...symbols.flatMap(({ name, symbol }) => describe(name, symbol))] : [];
}

const blocks = [
  '# API',
  'This page lists every export, with the documentation that your editor shows. `npm run docs:api` generates it from the source. The options of a variable are in [Specs](specs.md).',
  ...entries.flatMap(describeEntry),
];
const options = { ...(await resolveConfig(PAGE)), filepath: PAGE, embeddedLanguageFormatting: 'off' };
const page = await format(blocks.filter(Boolean).join('\n\n'), options);

if (undocumented.length > 0) {
  console.error(`These exports have no JSDoc: ${undocumented.join(', ')}`);
  process.exitCode = 1;
}
if (!process.argv.includes('--check')) {
  writeFileSync(PAGE, page);
} else if (page !== readFileSync(PAGE, 'utf8')) {
  console.error('The API reference is out of date. Run `npm run docs:api`.');
  process.exitCode = 1;
}
