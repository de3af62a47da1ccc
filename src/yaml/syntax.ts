import type * as Yaml from 'yaml';
import { loadYaml } from '../host/node/libraries/yaml.on-demand.js';
import { fileFailure, lineAt as lineIn } from '../sources/text-file.js';
import { MAX_NESTING } from '../support/limits.js';

export interface Parsed {
  readonly contents: unknown;
  /** The line on which the document starts. */
  readonly line: number;
  lineAt(offset: number): number;
}

export const TOO_DEEP = `nests deeper than ${MAX_NESTING} levels`;

// In our own words, since the parser's messages quote the file, and any line may hold a secret.
const CAUSES: Partial<Record<Yaml.ErrorCode, string>> = {
  BAD_DQ_ESCAPE: 'a backslash in double quotes starts no known escape; use single quotes',
  BAD_INDENT: 'the indentation does not line up, or a bracket is not closed',
  BAD_SCALAR_START: 'a value starts with a reserved character; put it in quotes',
  BLOCK_AS_IMPLICIT_KEY: 'a value holds ": ", or the next line is indented too far; put the value in quotes',
  MISSING_CHAR: 'a quote, bracket, comma, colon or space is missing',
  MULTILINE_IMPLICIT_KEY: 'a key has no colon and space after it',
  MULTIPLE_TAGS: 'a value has two tags',
  TAB_AS_INDENT: 'it is indented with a tab; use spaces',
};

// YAML takes a no-break space for a letter, so one that stands for a space silently changes a key or the nesting.
const FALSE_SPACE = /(?<=^-?|:|\n[ \t]{0,200}-?)[^\S \t\r\n]|[^\S \t\r\n](?=#|$)/;

export { loadYaml };

/** Each document in turn. Even an empty text has one. */
export function* parseDocuments(text: string, file: string, lexer = new (loadYaml().Lexer)()): Generator<Parsed> {
  const { Composer, CST, LineCounter, Parser } = loadYaml();
  const failFile = fileFailure(file);
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);

  function checkUnquoted(scalar: string): void {
    const at = scalar.search(FALSE_SPACE);
    if (at < 0) return;
    const cause =
      'has a no-break space or the like where YAML needs a plain one. Retype it, or put the value in quotes';
    failFile('file-malformed', cause, lineAt(parser.offset) + lineIn(scalar, at) - 1);
  }

  // Token by token, to refuse deep nesting before it fills the memory or the call stack.
  function* tokens(): Generator<Yaml.CST.Token> {
    let previous: string | undefined;
    for (const lexeme of lexer.lex(text)) {
      if (previous === CST.SCALAR && parser.stack.at(-1)?.type !== 'block-scalar') checkUnquoted(lexeme);
      previous = lexeme;
      yield* parser.next(lexeme);
      if (parser.stack.length > MAX_NESTING + 2) failFile('file-too-large', TOO_DEEP, lineAt(parser.offset));
    }
    yield* parser.end();
  }

  // The library's check for duplicate keys is quadratic; the tree makes its own. The schema holds under %YAML 1.1 too.
  const options = { uniqueKeys: false, intAsBigInt: true, resolveKnownTags: false, schema: 'core', merge: false };
  for (const { contents, errors, range } of new Composer(options).compose(tokens(), true, text.length)) {
    const [error] = errors;
    if (error) {
      const cause = CAUSES[error.code] ?? 'something unexpected stands here; a value may need quotes';
      failFile('file-malformed', `is not valid YAML: ${cause}`, lineAt(error.pos[0]));
    }
    yield { contents, line: lineAt(range[0]), lineAt };
  }
}

export function parseSyntax(text: string, file: string): Parsed {
  const [document, second] = parseDocuments(text, file);
  if (second) fileFailure(file)('file-malformed', 'holds more than one YAML document', second.line);
  return document!;
}
