import type * as Yaml from 'yaml';
import { loadYaml } from '../host/node/libraries/yaml.on-demand.js';
import { fileFailure, lineAt as lineIn } from '../sources/text-file.js';
import { MAX_NESTING } from '../support/limits.js';

export interface ParsedDocument {
  readonly contents: unknown;
  /** The line on which the document starts. */
  readonly line: number;
  lineAt(offset: number): number;
}

export const TOO_DEEP = `nests deeper than ${MAX_NESTING} levels`;

// The parser's own messages are not used: they quote the file, and any line may hold a secret.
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

// YAML reads a no-break space as a letter. One that is pasted in place of a space would change a key or the nesting.
const MISPLACED_UNICODE_SPACE = /(?<=^-?|:|\n[ \t]{0,200}-?)[^\S \t\r\n]|[^\S \t\r\n](?=#|$)/;

export { loadYaml };

/** By default a document is read as YAML 1.2, whatever its `%YAML` directive says. */
const CORE_SCHEMA: Yaml.SchemaOptions = { schema: 'core' };

/** Reads scalars by the document's `%YAML` version. The tree applies `<<` and `!!omap` itself, in either version. */
export const SCHEMA_OF_DIRECTIVE: Yaml.SchemaOptions = {
  customTags: (tags) => tags.filter((tag) => !/:(?:binary|merge|omap|pairs|set)$/.test((tag as Yaml.ScalarTag).tag)),
};

/** Parses each document of the text in turn. An empty text has one document. */
export function* parseDocuments(
  text: string,
  file: string,
  lexer = new (loadYaml().Lexer)(),
  schema = CORE_SCHEMA,
): Generator<ParsedDocument> {
  const { Composer, CST, LineCounter, Parser } = loadYaml();
  const failFile = fileFailure(file);
  const lines = new LineCounter();
  const lineAt = (offset: number): number => lines.linePos(offset).line;
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);

  function checkUnquoted(scalar: string): void {
    const at = scalar.search(MISPLACED_UNICODE_SPACE);
    if (at < 0) return;
    const cause =
      'has a no-break space or the like where YAML needs a plain one. Retype it, or put the value in quotes';
    failFile('file-malformed', cause, lineAt(parser.offset) + lineIn(scalar, at) - 1);
  }

  // The parser is fed one token at a time, so that deep nesting is refused before it fills the memory or the stack.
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

  // The library's check for duplicate keys is quadratic; the tree makes its own.
  const options = { uniqueKeys: false, intAsBigInt: true, resolveKnownTags: false, merge: false, ...schema };
  for (const { contents, errors, range } of new Composer(options).compose(tokens(), true, text.length)) {
    const [error] = errors;
    if (error) {
      const cause = CAUSES[error.code] ?? 'something unexpected stands here; a value may need quotes';
      failFile('file-malformed', `is not valid YAML: ${cause}`, lineAt(error.pos[0]));
    }
    yield { contents, line: lineAt(range[0]), lineAt };
  }
}
