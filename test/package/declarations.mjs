import { readFileSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { compilerHost, ts } from '../support/typescript.mjs';

/** What each entry of the installed package exports, then every declaration that those reach, without comments. */
export function declarationsOf(project) {
  const root = realpathSync(join(project, 'node_modules/envish'));
  const { exports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const entries = Object.entries(exports).flatMap(([name, { types }]) =>
    types ? [[name, join(root, types.default ?? types)]] : [],
  );
  const options = { module: ts.ModuleKind.Node20, lib: ['lib.es2023.d.ts'], types: [] };
  const program = ts.createProgram(
    entries.map(([, file]) => file),
    options,
    compilerHost(options, project),
  );
  const checker = program.getTypeChecker();
  const reached = new Set();

  function visit(node) {
    if (ts.isIdentifier(node)) reach(checker.getSymbolAtLocation(node));
    ts.forEachChild(node, visit);
  }

  function reach(symbol) {
    const target = symbol?.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
    for (const declaration of target?.declarations ?? []) {
      const statement = ts.findAncestor(declaration, ({ parent }) => parent && ts.isSourceFile(parent));
      if (!statement?.parent.fileName.startsWith(root) || reached.has(statement)) continue;
      reached.add(statement);
      visit(statement);
    }
  }

  const lists = entries.map(([name, file]) => {
    const symbols = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(file)));
    const assigned = checker.getSymbolAtLocation(program.getSourceFile(file)).exports.get('export=');
    [...symbols, assigned].forEach(reach);
    return [`// envish${name.slice(1)}`, ...symbols.map((symbol) => symbol.name).sort(), ''].join('\n');
  });
  const own = program.getSourceFiles().filter(({ fileName }) => fileName.startsWith(root));
  for (const statement of own.flatMap(({ statements }) => statements.filter(ts.isGlobalScopeAugmentation))) {
    reached.add(statement);
    visit(statement);
  }

  // Sorted, and with no paths, so that moving a declaration changes nothing.
  const printer = ts.createPrinter({ removeComments: true });
  const print = (node) =>
    printer.printNode(ts.EmitHint.Unspecified, node, node.parent).replace(/import\("\..+?"\)\.|^export /g, '');
  return [...lists, ...[...reached].map(print).sort(), ''].join('\n');
}
