import type * as Yaml from 'yaml';
import { lineAt, loadYaml } from '../../internal.js';
import { failAt } from '../findings.js';

// Adapts the yaml library's lexer to accept and refuse the same text as Go's YAML readers.

type Step = (this: { indentNext: number }) => Generator<string, unknown>;

// eslint-disable-next-line no-control-regex
const CONTROL = /[\0-\x08\v\f\x0e-\x1f\x7f-\x84\x86-\x9f\ufffe\uffff]/;

function refuseControls(text: string, file: string, reader: string): void {
  const at = text.search(CONTROL);
  if (at >= 0) failAt({ file, line: lineAt(text, at) }, `has a control character, which ${reader} refuses`);
}

/** What Go's readers refuse in a piece of text that the library takes. */
function refusedSyntaxIn(lexeme: string, style: 'quoted' | 'unquoted' | undefined): string | undefined {
  if (style === 'unquoted' && /[\x85\u2028\u2029][^ \t\n]/.test(lexeme))
    return 'a Unicode line break in a value with no quotes';
  const escapes: string[] = (style === 'quoted' && lexeme.match(/\\(?:u[dD][89a-fA-F]|.)/g)) || [];
  if (escapes.includes('\\/')) return 'the escape \\/';
  return escapes.some((escape) => escape.length > 2) ? 'half of a surrogate pair in a \\u escape' : undefined;
}

/**
 * Go's readers take any indentation inside quotes and brackets, and `\'`. The library has no option for either.
 * `reader` is the tool that the messages blame. It is `undefined` for JSON, to which YAML's restrictions do not apply.
 */
export function goLexer(file: string, reader: string | undefined): Yaml.Lexer {
  const { CST, Lexer } = loadYaml();
  const lexer = new Lexer();
  for (const name of ['parseQuotedScalar', 'parseFlowCollection']) {
    const step = Reflect.get(lexer, name) as Step;
    const unindented: Step = function* () {
      const { indentNext } = this;
      this.indentNext = 0;
      const next = yield* step.call(this);
      this.indentNext = indentNext;
      return next;
    };
    Reflect.set(lexer, name, unindented);
  }
  const lex = lexer.lex.bind(lexer);
  lexer.lex = function* (text) {
    if (reader) refuseControls(text, file, reader);
    let [previous, line] = ['', 1];
    for (const lexeme of lex(text)) {
      const style = previous === CST.SCALAR ? 'unquoted' : lexeme.startsWith('"') ? 'quoted' : undefined;
      if (reader) {
        const refused = refusedSyntaxIn(lexeme, style);
        if (refused) failAt({ file, line }, `has ${refused}, which ${reader} refuses`);
        line += lineAt(lexeme, lexeme.length) - 1;
      }
      yield style === 'quoted' ? lexeme.replace(/\\./g, (escape) => (escape === "\\'" ? "'" : escape)) : lexeme;
      previous = lexeme;
    }
  };
  return lexer;
}
